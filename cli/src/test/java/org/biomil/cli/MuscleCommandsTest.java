package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MuscleCommandsTest {
  @TempDir Path folder;

  private Path muscles() {
    Cli.ok("simulate", "mupt", "--muscles", 18, "--out", folder);
    return folder.resolve("bags.csv");
  }

  @Test
  void simulatesFromAFittedModel() throws IOException {
    Path model = folder.resolve("bif.biomil");
    Path generated = folder.resolve("generated");
    Cli.ok("train", "--model", "bif", "--data", muscles(), "--out", model);
    Cli.ok("simulate", "--from", model, "--bags", 9, "--out", generated);
    assertThat(Files.readAllLines(generated.resolve("bags.csv")).get(0))
        .startsWith("bag,label,subject,turns,amplitude");
    Cli.ok(
        "predict",
        model,
        "--data",
        generated.resolve("bags.csv"),
        "--out",
        folder.resolve("p.csv"));
    assertThat(Files.readAllLines(folder.resolve("p.csv")))
        .hasSize(10)
        .first()
        .asString()
        .contains("affected_share");
    assertThat(Cli.refused("simulate", "--from", model)).contains("--out");
    assertThat(Cli.refused("simulate", "--from", model, "--out", generated, "--bags", 0))
        .contains("found 0");
    assertThat(Cli.refused("simulate", "--seed", 2, "mupt", "--out", generated))
        .contains("after 'mupt'");
  }

  @Test
  void compareGivesIntervalsATestPerRepeatAndTheStabilityTable() throws IOException {
    Path table = folder.resolve("stability.csv");
    JsonNode json =
        Cli.ok(
                "compare",
                "--model",
                "nddf:vote",
                "--model",
                "nddf:vote",
                "--data",
                muscles(),
                "--folds",
                3,
                "--round-robin",
                "--repeats",
                2,
                "--stability",
                table,
                "--json")
            .json();
    assertThat(json.at("/results/0/intervals/accuracy/lower").doubleValue())
        .isLessThanOrEqualTo(json.at("/results/0/metrics/accuracy").doubleValue())
        .isPositive();
    assertThat(json.get("mcnemar")).hasSize(2);
    assertThat(json.at("/mcnemar/1/exact_p").doubleValue()).isOne();
    assertThat(json.at("/mcnemar/1/odds_ratio").isNumber()).isFalse();
    assertThat(Files.readAllLines(table)).hasSize(1 + 8 * 3);
  }
}
