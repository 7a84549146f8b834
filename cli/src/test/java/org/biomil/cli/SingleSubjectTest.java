package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.biomil.data.Bag;
import org.biomil.data.Datasets;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SingleSubjectTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "bcg, --seconds=30",
    "ecg, --seconds=20",
    "semg, --strips=2",
    "mupt, --seed=1",
    "needle, --rate=10000"
  })
  void everySimulatorWritesOneSubjectForTraining(String kind, String option) {
    JsonNode result =
        Cli.ok("simulate", kind, "--subjects", 1, option, "--out", folder, "--json").json();
    assertThat(
            Datasets.read(folder.resolve("train.csv")).bags().stream().map(Bag::subject).distinct())
        .hasSize(1);
    assertThat(folder.resolve("test.csv")).doesNotExist();
    assertThat(result.valueStream().filter(JsonNode::isTextual).map(JsonNode::asText))
        .isNotEmpty()
        .allSatisfy(file -> assertThat(Path.of(file)).exists());
  }
}
