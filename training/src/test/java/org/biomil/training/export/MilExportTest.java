package org.biomil.training.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.onnxruntime.OrtException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregators;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.ReadOptions;
import org.biomil.data.SharedData;
import org.biomil.inference.Export;
import org.biomil.inference.Model;
import org.biomil.inference.internal.FittedModel;
import org.biomil.training.Trainer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.util.ModelSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

class MilExportTest {
  private static final Trainer SMALL =
      Trainer.of("mil")
          .set("hidden", 6)
          .set("maps", 1)
          .set("ensemble", 1)
          .set("level", "scores")
          .set("epochs", 3)
          .set("learning-rate", 0.1)
          .set("validation", 0.25);

  @TempDir Path folder;

  static List<String> rules() {
    Aggregators.register(
        "own",
        options -> bag -> new Aggregate.Odds(bag.logOddsOf(bag.probabilities().tanh().mean())));
    List<String> rules = new ArrayList<>(Aggregators.names());
    rules.addAll(
        List.of(
            "rank-range:m1=2,m2=4,learn=true",
            "attention:per-class=true",
            "generalised-mean:m1=2,learn=true"));
    return rules;
  }

  @ParameterizedTest
  @MethodSource("rules")
  void everyRuleWithEveryOutput(String rule) throws OrtException {
    Trainer trainer = SMALL.set("aggregation", rule);
    check(trainer, "none", "a", "b");
    check(trainer, "none", "a", "b", "a|b");
    check(trainer.set("level", "embeddings"), "none", "a");
  }

  @ParameterizedTest
  @CsvSource({
    "ensemble, 3",
    "maps, 3",
    "recurrence, matrix",
    "recurrence, scalar",
    "softmax, true",
    "log, auto",
    "pca, 2",
    "calibrate, false"
  })
  void otherSettings(String name, String value) throws OrtException {
    check(SMALL.set("aggregation", "attention").set(name, value), "none", "a");
  }

  @Test
  void theDefaultRecipeWithItsKernel() throws OrtException {
    Trainer trainer = Trainer.of("mil").set("epochs", 3);
    check(trainer.set("ensemble", 2).set("validation", 0.25), "none", "a", "b");
    check(trainer, "none", "a", "b", "a|b");
  }

  @Test
  void realBagsOfEverySize() throws OrtException {
    Dataset musk =
        Datasets.read(
            SharedData.path("mil").resolve("musk1.csv"),
            ReadOptions.none().withColumns(List.of("label", "bag")));
    try (Model model = Trainer.of("mil").set("validation", 0.2).train(musk);
        Agreement onnx = new Agreement(model, folder)) {
      for (List<Bag> batch :
          musk.bags().stream()
              .collect(Collectors.groupingBy(bag -> bag.features().rows().length))
              .values()) {
        check(model, onnx, Dataset.of("batch", batch));
      }
    }
  }

  @Test
  void metadataNamesTheClassesAndTheThreshold() throws OrtException {
    try (Model model = SMALL.set("threshold", 0.3).train(FeatureBags.of(1, 24, 0, "none", "a"));
        Agreement onnx = new Agreement(model, folder)) {
      assertThat(onnx.metadata())
          .containsEntry("classes", "[\"none\",\"a\"]")
          .containsEntry("threshold", "0.3");
    }
  }

  @Test
  void modelSerializerRestoresEachMember() throws IOException {
    Path zip = folder.resolve("graph.zip");
    try (Model model = SMALL.set("ensemble", 2).train(FeatureBags.of(1, 24, 0, "none", "a"))) {
      Export.dl4j(model, 2, zip);
      INDArray x = Nd4j.linspace(-1, 1, 24, DataType.FLOAT).reshape(2, 4, 3);
      ComputationGraph restored = ModelSerializer.restoreComputationGraph(zip.toFile());
      List<INDArray> members =
          FittedModel.of(model)
              .withNetwork(
                  network ->
                      network.graphs().stream().map(graph -> graph.outputSingle(x)).toList());
      assertThat(restored.outputSingle(x)).isEqualTo(members.get(1)).isNotEqualTo(members.get(0));
      assertThatThrownBy(() -> Export.dl4j(model, 3, zip))
          .hasMessageContaining("from 1 to 2, found 3");
    }
  }

  @Test
  void aRawGraphAddsTheLabel() throws OrtException {
    try (Model model = SMALL.train(FeatureBags.of(1, 24, 0, "none", "a", "b"));
        Agreement onnx = new Agreement(model, folder, Export::onnxRaw)) {
      for (Bag bag : FeatureBags.of(2, 9, 4, "none", "a", "b").bags()) {
        float[][][] features = {Agreement.floats(bag.features().rows())};
        assertThat((String[]) onnx.run(Map.of("features", features)).get("label"))
            .containsExactly(model.predict(bag).label());
      }
    }
  }

  private void check(Trainer trainer, String... labels) throws OrtException {
    try (Model model = trainer.train(FeatureBags.of(1, 24, 0, labels));
        Agreement onnx = new Agreement(model, folder)) {
      check(model, onnx, FeatureBags.of(2, 1, 1, labels));
      check(model, onnx, FeatureBags.of(3, 4, 5, labels));
      check(model, onnx, FeatureBags.of(4, 2, 60, labels));
    }
  }

  private static void check(Model model, Agreement onnx, Dataset batch) throws OrtException {
    float[][][] features =
        batch.bags().stream()
            .map(bag -> Agreement.floats(bag.features().rows()))
            .toArray(float[][][]::new);
    onnx.check(Map.of("features", features), model.predict(batch));
  }
}
