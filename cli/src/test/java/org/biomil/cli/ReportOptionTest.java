package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportOptionTest {
  @Test
  void everyCommandWritesItsReportAndChecksThePathFirst(@TempDir Path folder) {
    Cli.ok("simulate", "mupt", "--muscles", 18, "--out", folder);
    Path data = folder.resolve("bags.csv");
    Path model = folder.resolve("model.biomil");
    Path report = folder.resolve("report.html");
    List<Map.Entry<String, List<Object>>> commands =
        List.of(
            Map.entry("Training of nddf", List.of("train", "--model", "nddf", "--out", model)),
            Map.entry("Evaluation of nddf", List.of("evaluate", model)),
            Map.entry(
                "Predictions of nddf", List.of("predict", model, "--out", folder.resolve("p.csv"))),
            Map.entry("Comparison", List.of("compare", "--model", "nddf", "--folds", 2)),
            Map.entry(
                "Tuning of nddf",
                List.of(
                    "tune", "--model", "nddf", "--trials", 2, "--out", folder.resolve("tuned"))));
    for (var command : commands) {
      Cli early = Cli.run(arguments(command.getValue(), data, folder));
      assertThat(early.err()).contains("is a folder");
      assertThat(early.out()).isEmpty();
      assertThat(Cli.refused(arguments(command.getValue(), data, data))).contains("is an input");
      assertThat(Cli.ok(arguments(command.getValue(), data, report)).json().isObject()).isTrue();
      assertThat(report).content().contains("<title>" + command.getKey(), "not a medical device");
    }
    assertThat(Cli.refused("evaluate", model, "--data", data, "--report", model))
        .contains("is an input");
  }

  private static Object[] arguments(List<Object> command, Path data, Path report) {
    return Stream.concat(command.stream(), Stream.of("--json", "--data", data, "--report", report))
        .toArray();
  }
}
