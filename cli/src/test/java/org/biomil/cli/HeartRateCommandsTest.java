package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.biomil.inference.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeartRateCommandsTest {
  @TempDir private Path dir;

  @Test
  void fromAReferenceChannelToHeartRates() throws IOException {
    Cli.ok("simulate", "bcg", "--out", dir, "--subjects", 2, "--seconds", 160, "--pulse");
    Path model = dir.resolve("m");
    Path training = dir.resolve("s01-train.csv");
    assertThat(Cli.refused("train", "--model", "dl-fumi", "--data", training, "--out", model))
        .contains("--reference");
    assertThat(
            Cli.refused(
                "train",
                "--model",
                "dl-fumi",
                "--data",
                training,
                "--out",
                model,
                "--reference",
                "puls"))
        .contains("pulse");
    Cli.ok(
        "train", "--model", "dl-fumi", "--data", training, "--out", model, "--reference", "pulse");
    try (Model loaded = Model.load(model)) {
      assertThat(loaded.channels()).containsExactly("bcg1", "bcg2", "bcg3", "bcg4");
    }
    JsonNode metrics =
        Cli.ok(
                "evaluate",
                model,
                "--data",
                dir.resolve("s01-test.csv"),
                "--reference",
                "pulse",
                "--json")
            .json()
            .get("metrics");
    assertThat(metrics.get("f1").asDouble()).isGreaterThan(0.95);

    Path rates = dir.resolve("rates.csv");
    Cli.ok(
        "predict",
        model,
        dir.resolve("s01.hea"),
        "--out",
        dir.resolve("p.csv"),
        "--heart-rate",
        rates);
    List<String[]> rows =
        Files.readAllLines(rates).stream().map(line -> line.split(",", -1)).toList();
    assertThat(rows.get(0))
        .containsExactly("id", "time", "heart_rate", "heart_rate_1min", "usable");
    assertThat(rows).hasSizeGreaterThan(100);
    for (int r = 2; r < rows.size(); r++) {
      if (rows.get(r)[4].equals("1") && rows.get(r - 1)[4].equals("1")) {
        double interval =
            Double.parseDouble(rows.get(r)[1]) - Double.parseDouble(rows.get(r - 1)[1]);
        assertThat(Double.parseDouble(rows.get(r)[2])).isCloseTo(60 / interval, within(0.01));
      } else {
        assertThat(rows.get(r)[2]).isEmpty();
      }
    }
  }
}
