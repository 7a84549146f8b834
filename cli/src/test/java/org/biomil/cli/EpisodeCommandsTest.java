package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EpisodeCommandsTest {
  private static final Path FIXTURES = Path.of("cli/src/test/fixtures/format-1").toAbsolutePath();
  private static final Path MODEL = FIXTURES.resolve("ecg/lpanet.biomil");
  private static final Path RECORD = FIXTURES.resolve("ecg/simulated.hea");
  @TempDir Path folder;

  @Test
  void predictWritesEpisodesAndBurdensOfClassesInSignals() throws IOException {
    Path out = folder.resolve("out.csv");
    Path episodes = folder.resolve("episodes.csv");
    Cli.ok("predict", MODEL, RECORD, "--out", out, "--episodes", episodes);
    assertThat(Files.readAllLines(out).get(0))
        .isEqualTo("id,prediction,p_none,p_V,burden_V_per_hour,usable");
    assertThat(Files.readAllLines(episodes).get(0)).isEqualTo("id,start,end,label,score");
    Path grades = FIXTURES.resolve("semg/bioenet.biomil");
    assertThat(Cli.refused("predict", grades, RECORD, "--out", out, "--episodes", episodes))
        .contains("--instances");
  }

  @Test
  void evaluateTakesTheReferenceLabelOfAClass() throws IOException {
    Files.writeString(folder.resolve("runs.csv"), "time,duration,label\n1,2,run\n");
    Path data =
        Files.writeString(folder.resolve("data.csv"), "file,episodes\n" + RECORD + ",runs.csv\n");
    assertThat(Cli.refused("evaluate", MODEL, "--data", data))
        .contains("--reference-label V=LABEL, from run");
    assertThat(Cli.refused("evaluate", MODEL, "--data", data, "--reference-label", "run"))
        .contains("CLASS=LABEL");
    JsonNode json =
        Cli.ok("evaluate", MODEL, "--data", data, "--reference-label", "V=run", "--json").json();
    assertThat(json.at("/reference_labels/V/0").asText()).isEqualTo("run");
    assertThat(json.at("/metrics/episode_seconds_sensitivity").asDouble(-1)).isZero();
  }
}
