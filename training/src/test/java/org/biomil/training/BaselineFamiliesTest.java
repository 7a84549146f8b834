package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.aggregation.AggregationLayer;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Features;
import org.biomil.data.simulate.MuptSimulator;
import org.biomil.data.simulate.SimulatedBags;
import org.biomil.inference.FittedLayer;
import org.biomil.inference.Instance;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.inference.Sampler;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.graph.SubsetVertex;
import org.deeplearning4j.nn.conf.layers.ActivationLayer;
import org.deeplearning4j.nn.conf.layers.misc.FrozenLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** The families bif, fib and nddf from training to prediction. */
class BaselineFamiliesTest {
  private static final Dataset TRAINING = MuptSimulator.defaults().muscles(24).generate().dataset();
  private static final SimulatedBags TEST = MuptSimulator.defaults().muscles(30).seed(2).generate();

  private static Bag bag(String label, double... values) {
    double[][] rows =
        Arrays.stream(values).mapToObj(v -> new double[] {v}).toArray(double[][]::new);
    return Bag.of(Arrays.toString(values), new Features(List.of(), rows)).withLabel(label);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bif",
        "bif:gaussian-diagonal",
        "bif:copula-independent",
        "bif:copula",
        "bif:kde",
        "fib",
        "fib:logistic",
        "fib:knn",
        "fib:qda",
        "nddf",
        "nddf:vote",
        "nddf:mean-distance"
      })
  void learnsAndPredictsTheSameAfterLoadingAndAlone(String name, @TempDir Path folder) {
    try (Model model = Trainer.of(name).train(TRAINING)) {
      model.save(folder.resolve("m"));
      Evaluation evaluation = Evaluation.of(model, TEST.dataset());
      assertThat(evaluation.metrics().get("auc")).isGreaterThan(0.8);
      try (Model loaded = Model.load(folder.resolve("m"))) {
        Prediction together = evaluation.predictions().get(4);
        Prediction alone = loaded.predict(TEST.bags().get(4));
        assertThat(alone.probabilities()).isEqualTo(together.probabilities());
        assertThat(alone.measures()).isEqualTo(together.measures());
      }
    }
  }

  @Test
  void defaultBifFindsTheAffectedUnits() {
    try (Model model = Trainer.of("bif").train(TRAINING)) {
      List<Prediction> predictions = model.predict(TEST.dataset());
      double right = 0;
      double units = 0;
      double shareError = 0;
      for (int b = 0; b < predictions.size(); b++) {
        List<String> truth = TEST.instanceLabels().get(b);
        List<Instance> instances = predictions.get(b).instances();
        right +=
            IntStream.range(0, truth.size())
                .filter(j -> instances.get(j).label().equals(truth.get(j)))
                .count();
        units += truth.size();
        double share =
            truth.stream().filter(label -> !label.equals("normal")).count() / (double) truth.size();
        shareError += Math.abs(share - predictions.get(b).measures().get("affected_share"));
      }
      assertThat(right / units).isGreaterThan(0.88);
      assertThat(shareError / predictions.size()).isLessThan(0.1);
    }
  }

  @Test
  void theThreeRulesAndTheSequentialReadingMatchClosedForms() {
    // N(0, 1) against N(4, 4), so that x has log odds (x^2 - (x - 4)^2 / 4) / 2 - log 2.
    Dataset data = Dataset.of("two", List.of(bag("normal", -1, 0, 1), bag("sick", 2, 4, 6)));
    Bag query = bag("sick", 0, 0, 4, 4, 0);
    double low = -2 - Math.log(2);
    double high = 8 - Math.log(2);
    double soft = (3 * sigmoid(low) + 2 * sigmoid(high)) / 5;
    double[] expected = {(2 + soft) / 6, sigmoid(3 * low + 2 * high), sigmoid((8 - 6) / 5.0)};
    List<String> rules = List.of("vote", "bayes", "mean-distance");
    for (int r = 0; r < rules.size(); r++) {
      try (Model model = Trainer.of("nddf:" + rules.get(r)).train(data)) {
        Prediction prediction = model.predict(query);
        assertThat(prediction.probabilities().get("sick")).isCloseTo(expected[r], within(1e-9));
        assertThat(prediction.instances().get(2).probabilities().get("sick"))
            .isCloseTo(sigmoid(high), within(1e-9));
        assertThat(prediction.instances().get(2).measures().get("running_sick"))
            .isCloseTo(sigmoid(2 * low + high), within(1e-9));
        assertThat(prediction.measures())
            .containsEntry("instances_needed", 4.0)
            .containsEntry("affected_share", 0.4);
      }
    }
  }

  private static double sigmoid(double x) {
    return 1 / (1 + Math.exp(-x));
  }

  @Test
  void theLayerFollowsAFrozenEncoderAndFeedsAnAggregator() {
    Bag bag = TEST.bags().get(0);
    double expected;
    FittedLayer fitted;
    try (Model model = Trainer.of("bif").set("aggregation", "mean").train(TRAINING)) {
      expected = model.predict(bag).probabilities().get("normal");
      fitted = FittedLayer.of(model);
    }
    ComputationGraph graph =
        new ComputationGraph(
            new NeuralNetConfiguration.Builder()
                .dataType(DataType.DOUBLE)
                .graphBuilder()
                .addInputs("in")
                .addLayer("encoder", new FrozenLayer(new ActivationLayer(Activation.CUBE)), "in")
                .addLayer("bif", fitted.configuration(), "encoder")
                .addVertex("logits", new SubsetVertex(0, 2), "bif")
                .addLayer(
                    "bag",
                    AggregationLayer.builder(3)
                        .softmax(3)
                        .level(AggregationLayer.Level.LOGITS)
                        .rule("mean")
                        .build(),
                    "logits")
                .setOutputs("bag")
                .build());
    graph.init();
    graph.getLayer("bif").setParams(fitted.parameters());
    double[][] rows = bag.features().rows();
    double[][][] roots = new double[1][8][30];
    double[][] mask = new double[1][30];
    for (int j = 0; j < rows.length; j++) {
      mask[0][j + 2] = 1;
      for (int f = 0; f < 8; f++) {
        roots[0][f][j + 2] = Math.cbrt(rows[j][f]);
      }
    }
    INDArray output =
        graph
            .output(
                false,
                new INDArray[] {Nd4j.createFromArray(roots)},
                new INDArray[] {Nd4j.createFromArray(mask)})[0];
    assertThat(output.getDouble(0, 0)).isCloseTo(expected, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"bif", "bif:copula", "fib:qda"})
  void sampledBagsTeachAModelThatWorksOnTheSource(String name) {
    try (Model source = Trainer.of(name).train(TRAINING)) {
      SimulatedBags drawn = Sampler.sample(source, 45, 1);
      for (int b = 0; b < 45; b++) {
        assertThat(drawn.instanceLabels().get(b))
            .hasSizeBetween(15, 25)
            .isSubsetOf("normal", drawn.bags().get(b).label().orElseThrow());
      }
      assertThat(Sampler.sample(source, 1, 1).bags().get(0).features().rows())
          .isDeepEqualTo(drawn.bags().get(0).features().rows());
      try (Model student = Trainer.of("nddf").train(drawn.dataset())) {
        assertThat(Evaluation.of(student, TEST.dataset()).metrics().get("auc")).isGreaterThan(0.9);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bif",
        "bif:gaussian",
        "bif:copula",
        "bif:kde",
        "fib",
        "fib:knn",
        "fib:qda",
        "fib:logistic",
        "fib:diverse-density",
        "nddf:bayes"
      })
  void survivesConstantCollinearMissingAndWildFeatures(String name) {
    List<Bag> bags = new ArrayList<>();
    for (int b = 0; b < 5; b++) {
      double x = b == 0 ? 9 : 0.1 * b;
      double[][] rows = {{x, 2 * x, 7, b == 2 ? Double.NaN : -x, Double.NaN}};
      bags.add(
          Bag.of("b" + b, new Features(List.of(), rows)).withLabel(b == 0 ? "sick" : "normal"));
    }
    double[][] wild = {{1e300, -1e300, 0, Double.NaN, 1}, {0, 0, 0, 0, 0}};
    try (Model model = Trainer.of(name).train(Dataset.of("awkward", bags))) {
      Prediction prediction = model.predict(Bag.of("wild", new Features(List.of(), wild)));
      assertThat(prediction.probabilities().get("sick") + prediction.probabilities().get("normal"))
          .isCloseTo(1, within(1e-9));
      assertThat(prediction.instances().get(0).probabilities().get("sick")).isBetween(0.0, 1.0);
    }
  }

  @Test
  void refusesWhatItCannotDo() {
    assertThatThrownBy(() -> Trainer.of("fib:diverse-density").train(TRAINING))
        .hasMessageContaining("two classes, found 3");
    assertThatThrownBy(() -> Trainer.of("bif").set("aggregation", "attention").train(TRAINING))
        .hasMessageContaining("has weights");
    try (Model model = Trainer.of("nddf").train(TRAINING)) {
      assertThatThrownBy(() -> Sampler.sample(model, 1, 1)).hasMessageContaining("found nddf");
    }
  }
}
