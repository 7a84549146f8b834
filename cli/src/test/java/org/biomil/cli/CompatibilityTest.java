package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.biomil.data.internal.labels.Labels;
import org.biomil.networks.internal.Families;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Files saved by a release must give the same results in every later one. The fixtures were trained
 * on simulated data and are never regenerated: a new format or family adds its own.
 */
class CompatibilityTest {
  private static final Path FIXTURES = Path.of("cli/src/test/fixtures/format-1");

  @TempDir Path folder;

  /** Each model lies beside its input, {@code data.csv}, and its expected outputs. */
  static List<Path> models() throws IOException {
    try (Stream<Path> files = Files.walk(FIXTURES.getParent())) {
      return files.filter(file -> file.toString().endsWith(".biomil")).sorted().toList();
    }
  }

  @Test
  void allThatWasPublicStillIsAndNothingBecomesPublicUnlisted() throws IOException {
    List<String> listed = Files.readAllLines(FIXTURES.resolveSibling("public-surface.txt"));
    List<String> present = PublicSurface.lines();
    assertThat(present)
        .as("users' programs and scripts may rely on every line")
        .containsAll(listed);
    assertThat(listed)
        .as("list what is new in public-surface.txt, or hide it")
        .containsAll(present);
  }

  @Test
  void everyFamilyHasAFixture() throws IOException {
    List<String> names = models().stream().map(model -> model.getFileName().toString()).toList();
    Families.all().forEach(family -> assertThat(names).contains(family.name() + ".biomil"));
  }

  @ParameterizedTest
  @MethodSource("models")
  void aSavedModelPredictsWhatItDid(Path model) throws IOException {
    assertPredicts(model, model);
  }

  @Test
  void aSavedCheckpointResumesToTheSameModel() throws IOException {
    Path muscles = FIXTURES.resolve("muscles");
    Path model = folder.resolve("resumed");
    Files.copy(muscles.resolve("mil.checkpoint"), folder.resolve("resumed.checkpoint"));
    Cli.ok(
        "train",
        "--config",
        muscles.resolve("mil.yaml"),
        "--data",
        muscles.resolve("training.csv"),
        "--out",
        model,
        "--resume");
    assertPredicts(model, muscles.resolve("mil.biomil"));
  }

  /** Each was saved after one epoch of three, under defaults that are no longer the defaults. */
  @ParameterizedTest
  @CsvSource({"beats, auto", "features, features"})
  void aCheckpointResumesUnderItsOwnSettings(String name, String crops) throws IOException {
    Path saved = FIXTURES.resolveSibling("format-1-checkpoints");
    Path model = folder.resolve("resumed");
    Files.copy(saved.resolve(name + ".checkpoint"), folder.resolve("resumed.checkpoint"));
    Cli.ok(
        "train",
        "--model",
        "lpanet",
        "--set",
        "epochs=3",
        "--set",
        "crops=" + crops,
        "--data",
        saved.resolve("training.csv"),
        "--out",
        model,
        "--resume");
    assertPredicts(model, saved.resolve(name + ".biomil"));
  }

  /** Its windows are longer than today's default would make them. */
  @Test
  void aBioeNetCheckpointResumesWithItsOwnWindows() throws IOException {
    Path saved = FIXTURES.resolveSibling("format-1-checkpoints");
    Path model = folder.resolve("resumed");
    Files.copy(saved.resolve("graded.checkpoint"), folder.resolve("resumed.checkpoint"));
    Cli.ok(
        "train",
        "--model",
        "bioenet",
        "--data",
        saved.resolve("graded.csv"),
        "--out",
        model,
        "--resume");
    assertPredicts(model, saved.resolve("graded.biomil"));
  }

  private void assertPredicts(Path model, Path fixture) throws IOException {
    Path bags = folder.resolve("bags.csv");
    Path instances = folder.resolve("instances.csv");
    Cli.ok(
        "predict",
        model,
        "--data",
        fixture.resolveSibling("data.csv"),
        "--out",
        bags,
        "--instances",
        instances);
    assertSame(bags, Path.of(fixture.toString().replace(".biomil", "-bags.csv")));
    assertSame(instances, Path.of(fixture.toString().replace(".biomil", "-instances.csv")));
  }

  /** Columns added since the fixture was saved come after its own. */
  private static void assertSame(Path found, Path expected) throws IOException {
    int columns = Files.readAllLines(expected).get(0).split(",", -1).length;
    String[] cells =
        Files.readAllLines(found).stream()
            .flatMap(line -> Stream.of(line.split(",", -1)).limit(columns))
            .toArray(String[]::new);
    String[] wanted = String.join(",", Files.readAllLines(expected)).split(",", -1);
    assertThat(cells).hasSameSizeAs(wanted);
    for (int i = 0; i < cells.length; i++) {
      double value = Labels.number(wanted[i]).orElse(Double.NaN);
      if (Double.isNaN(value)) {
        assertThat(cells[i]).as(expected.toString()).isEqualTo(wanted[i]);
      } else {
        assertThat(Double.parseDouble(cells[i]))
            .as(expected.toString())
            .isCloseTo(value, within(1e-3 * (1 + Math.abs(value))));
      }
    }
  }
}
