package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.inference.Model;
import org.biomil.inference.internal.FittedModel;
import org.biomil.networks.internal.Graphs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --init} and {@code --embeddings}, on the models that release 1 saved. */
class FineTuningCommandsTest {
  private static final Path FIXTURES = Path.of("cli/src/test/fixtures/format-1").toAbsolutePath();
  private static final Path LPANET = FIXTURES.resolve("ecg/lpanet.biomil");

  @TempDir Path folder;

  /** Strips of the one recording beside {@code model}, with these labels in turn. */
  private Path strips(Path model, String... labels) throws IOException {
    if (model.getParent().endsWith("muscles")) {
      return model.resolveSibling("training.csv");
    }
    StringBuilder rows = new StringBuilder("file,label,start,end\n");
    for (int s = 0; s < 6; s++) {
      rows.append(model.resolveSibling("simulated.hea") + "," + labels[s % labels.length]);
      rows.append("," + s / 4.0 + "," + (3 + s / 4.0) + "\n");
    }
    return Files.writeString(folder.resolve("strips.csv"), rows);
  }

  private Path tune(Path first, Path data, String... settings) {
    Path out = folder.resolve("tuned.biomil");
    Stream<Object> words = Stream.of("train", "--init", first, "--data", data, "--out", out);
    Stream<String> all = Stream.concat(Stream.of("epochs=2", "validation=0"), Stream.of(settings));
    Cli.ok(Stream.concat(words, all.map(setting -> "--set=" + setting)).toArray());
    return out;
  }

  private static float[] weights(Path file) {
    try (Model model = Model.load(file)) {
      return FittedModel.of(model).withNetwork(own -> Graphs.parameters(own.graphs().get(0)));
    }
  }

  private static float[][] embeddings(Path file, Path data) {
    Dataset bags = Datasets.read(data);
    try (Model model = Model.load(file)) {
      return model.embed(bags).get(0).instances();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ecg/lpanet",
        "ecg/lpanet-paper",
        "ecg/cnn",
        "ecg/cnn-lstm",
        "muscles/mil",
        "semg/bioenet"
      })
  void freezingKeepsTheEmbeddingsAndNothingElseDoes(String name) throws IOException {
    Path first = FIXTURES.resolve(name + ".biomil");
    Path data = name.startsWith("semg") ? strips(first, "1", "2") : strips(first, "none", "V");
    float[][] before = embeddings(first, data);

    Path frozen = tune(first, data, "freeze-encoder=true", "weight-decay=1", "learning-rate=0.005");
    assertThat(embeddings(frozen, data)).isDeepEqualTo(before);
    assertThat(weights(frozen))
        .isNotEqualTo(weights(first))
        .containsExactly(weights(first), within(0.05f));
    assertThat(embeddings(tune(first, data), data)[0]).isNotEqualTo(before[0]);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ecg/lpanet", "ecg/cnn-lstm", "../format-2/ecg/lpanet-features"})
  void theNewDataMayHaveOtherClasses(String name) throws IOException {
    Path data = strips(LPANET, "normal", "x", "y");
    try (Model model = Model.load(tune(FIXTURES.resolve(name + ".biomil"), data))) {
      assertThat(model.classes()).containsExactly("normal", "x", "y");
      assertThat(model.predict(Datasets.read(data)).get(0).probabilities()).hasSize(3);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"ecg/lpanet", "ecg/lpanet-paper", "ecg/cnn-lstm", "muscles/mil", "semg/bioenet"})
  void embeddingsHaveTheRowsOfTheInstancesAndBagsTheirMean(String name) throws IOException {
    Path model = FIXTURES.resolve(name + ".biomil");
    Path instances = folder.resolve("i.csv");
    Path embeddings = folder.resolve("e.csv");
    Path bags = folder.resolve("b.csv");
    Cli.ok(
        "predict",
        model,
        "--data",
        model.resolveSibling("data.csv"),
        "--out",
        folder.resolve("p.csv"),
        "--instances",
        instances,
        "--embeddings",
        embeddings,
        "--bag-embeddings",
        bags);
    List<List<String>> rows = rows(embeddings);
    assertThat(rows.get(0)).startsWith("id", "instance", "start", "end", "e1", "e2");
    assertThat(rows.stream().map(row -> row.subList(0, 4)).toList())
        .isEqualTo(rows(instances).stream().map(row -> row.subList(0, 4)).toList());
    List<String> bag = rows(bags).get(1);
    assertThat(bag).hasSize(rows.get(0).size() - 3);
    for (int d = 1; d < bag.size(); d++) {
      int column = d + 3;
      double mean =
          rows.stream()
              .filter(row -> row.get(0).equals(bag.get(0)))
              .mapToDouble(row -> Double.parseDouble(row.get(column)))
              .average()
              .orElseThrow();
      assertThat(Double.parseDouble(bag.get(d)))
          .isCloseTo(mean, within(1e-5 * (1 + Math.abs(mean))));
    }
  }

  private static List<List<String>> rows(Path csv) throws IOException {
    return Files.readAllLines(csv).stream()
        .map(line -> Arrays.asList(line.split(",", -1)))
        .toList();
  }

  @Test
  void whatCannotWorkIsRefusedByName() throws IOException {
    Path data = strips(LPANET, "none", "V");
    Path out = folder.resolve("out");
    Path bif = FIXTURES.resolve("muscles/bif.biomil");
    Path table = bif.resolveSibling("training.csv");
    assertThat(Cli.refused("train", "--init", bif, "--data", table, "--out", out))
        .contains("bif cannot be fine-tuned", "cnn-lstm");
    assertThat(
            Cli.refused("train", "--init", LPANET, "--model", "cnn", "--data", data, "--out", out))
        .contains("is a model of lpanet, not cnn");
    assertThat(
            Cli.refused(
                "train", "--init", LPANET, "--set", "hidden=7", "--data", data, "--out", out))
        .contains("setting hidden", "architecture", "'7'");
    assertThat(Cli.refused("train", "--init", LPANET, "--data", table, "--out", out))
        .contains("the first model reads signals");
    assertThat(
            Cli.refused(
                "train",
                "--model",
                "cnn",
                "--set",
                "freeze-encoder=true",
                "--data",
                data,
                "--out",
                out))
        .contains("--init");
    assertThat(
            Cli.refused(
                "predict", bif, "--data", table, "--out", out, "--embeddings", folder.resolve("e")))
        .contains("bif has no embeddings");
    assertThat(out).doesNotExist();
  }

  @Test
  void theFirstModelIsNeverOverwritten() throws IOException {
    Path first = Files.copy(LPANET, folder.resolve("first"));
    Path data = strips(LPANET, "none", "V");
    Cli.refused("train", "--init", first, "--data", data, "--out", first);
    Cli.refused(
        "predict", first, "--data", data, "--out", folder.resolve("p"), "--embeddings", first);
    assertThat(first).hasSameBinaryContentAs(LPANET);
  }
}
