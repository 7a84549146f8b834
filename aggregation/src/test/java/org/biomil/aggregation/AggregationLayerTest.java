package org.biomil.aggregation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.biomil.aggregation.AggregationLayer.Recurrence;
import org.biomil.data.BadInputException;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.conf.layers.recurrent.SimpleRnn;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.deeplearning4j.util.ModelSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.DataSet;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.learning.config.Adam;

class AggregationLayerTest {
  private final INDArray x =
      Fixtures.random(new SplittableRandom(3), 2, 3, 4, 6).castTo(DataType.FLOAT);

  @TempDir Path folder;

  /** A user's rule, listed in META-INF/services: a learned blend of the max and the mean. */
  public static final class Blend implements Aggregator.Provider {
    @Override
    public String name() {
      return "blend";
    }

    @Override
    public Aggregator create(Options options) {
      double start = options.number("start", 0, -5, 5);
      return bag -> {
        Tensor share = bag.parameters().vector("share", start).sigmoid();
        Tensor p = bag.probabilities();
        return new Aggregate.Odds(bag.logOddsOf(share.choose(p.max(), p.mean())));
      };
    }
  }

  @Test
  void aUsersOwnRuleLearnsSavesAndLoads() throws IOException {
    ComputationGraph graph = Fixtures.graph(Fixtures.onLogits(1, "blend:start=0"));
    double[] bag = Fixtures.logits(0.9, 0.1, 0.2);
    assertThat(Fixtures.output(graph, bag)[0]).isCloseTo(0.65, within(1e-6));
    for (int i = 0; i < 30; i++) {
      graph.fit(new DataSet(Nd4j.createFromArray(new double[][][] {{bag}}), Nd4j.ones(1, 1)));
    }
    double learned = Fixtures.output(graph, bag)[0];
    assertThat(learned).isBetween(0.75, 0.9);
    assertThat(Fixtures.output(reload(graph), bag)[0]).isEqualTo(learned);
  }

  @Test
  void aRuleMayBeRegisteredByACall() {
    Aggregators.register(
        "least", options -> bag -> new Aggregate.Odds(bag.logOdds().negate().max().negate()));
    ComputationGraph graph = Fixtures.graph(Fixtures.onLogits(1, "least"));
    assertThat(Fixtures.output(graph, Fixtures.logits(0.9, 0.1))[0]).isCloseTo(0.1, within(1e-6));
    assertThatThrownBy(() -> Aggregators.register("max", options -> Aggregators.parse("mean")))
        .hasMessageContaining("new name");
  }

  @Test
  void everySettingSurvivesSaving() throws IOException {
    ComputationGraph graph =
        Fixtures.graph(
            AggregationLayer.builder(4)
                .rule("top-k:k=2,learn=true+gated-attention:size=3")
                .softmax(3, 2)
                .hidden(5)
                .dropout(0.3)
                .maps(2, "isr")
                .recurrent(Recurrence.MATRIX)
                .bagSize(6));
    ComputationGraph loaded = reload(graph);
    DataSet batch = new DataSet(x, Fixtures.labels(3), Fixtures.mask(), null);
    graph.fit(batch);
    loaded.fit(batch);
    assertThat(Fixtures.flat(loaded.outputSingle(x)))
        .containsExactly(Fixtures.flat(graph.outputSingle(x)));
  }

  @Test
  void attentionWeightsAreApartFromInstanceProbabilities() {
    ComputationGraph graph = Fixtures.graph(AggregationLayer.builder(4).rule("attention"));
    INDArray bags = graph.output(false, new INDArray[] {x}, new INDArray[] {Fixtures.mask()})[0];
    INDArray p = AggregationLayer.instances(graph.getLayer("out")).reshape(3, 6);
    INDArray w = AggregationLayer.weights(graph.getLayer("out")).orElseThrow();
    assertThat(Fixtures.flat(w.mul(Fixtures.mask()).sum(1)))
        .containsExactly(new double[] {1, 1, 1}, within(1e-6));
    assertThat(Fixtures.flat(bags)).containsExactly(Fixtures.flat(w.mul(p).sum(1)), within(1e-6));

    ComputationGraph plain = Fixtures.graph(AggregationLayer.builder(4));
    plain.output(x);
    assertThat(AggregationLayer.weights(plain.getLayer("out"))).isEmpty();
  }

  @Test
  void aMaskDoesNotOutliveItsBatch() {
    ComputationGraph graph = Fixtures.graph(AggregationLayer.builder(4).rule("mean"));
    double[] before = Fixtures.flat(graph.outputSingle(x));
    double[] masked =
        Fixtures.flat(graph.output(false, new INDArray[] {x}, new INDArray[] {Fixtures.mask()})[0]);
    assertThat(masked).isNotEqualTo(before);
    assertThat(Fixtures.flat(graph.outputSingle(x))).containsExactly(before);
  }

  @Test
  void aLabelMaskLeavesBagsOut() {
    ComputationGraph graph = Fixtures.graph(AggregationLayer.builder(4));
    INDArray second = Nd4j.createFromArray(new float[][] {{0}, {1}, {0}});
    double[] losses =
        Fixtures.flat(
            graph.scoreExamples(new DataSet(x, Fixtures.labels(1), Fixtures.mask(), null), false));
    assertThat(graph.score(new DataSet(x, Fixtures.labels(1), Fixtures.mask(), second)))
        .isCloseTo(losses[1] / 3, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void learnsAmongStockLayers(boolean last) {
    NeuralNetConfiguration.ListBuilder layers =
        new NeuralNetConfiguration.Builder()
            .seed(1)
            .updater(new Adam(0.05))
            .list()
            .layer(new SimpleRnn.Builder().nOut(5).activation(Activation.TANH).build())
            .layer(AggregationLayer.builder(0).rule("noisy-or").softmax(3).build());
    if (!last) {
      layers.layer(new OutputLayer.Builder().nOut(3).activation(Activation.SOFTMAX).build());
    }
    MultiLayerNetwork network =
        new MultiLayerNetwork(layers.setInputType(InputType.recurrent(4)).build());
    network.init();
    DataSet batch = new DataSet(x, Fixtures.labels(3), Fixtures.mask(), null);
    double before = network.score(batch);
    for (int i = 0; i < 40; i++) {
      network.fit(batch);
    }
    assertThat(network.score(batch)).isLessThan(before / 3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "noisy_or | did you mean 'noisy-or'",
        "max:k=2 | expected no options, found 'k'",
        "top-k:kk=2 | did you mean 'k'",
        "top-k:k=0 | from 1 to",
        "top-k:k=1.5 | a whole number",
        "top-k:k | expected name=value",
        "top-k:k=2,weights=1/2/3 | expected 2 weights",
        "rank-range:m1=3,m2=2 | from 3 to",
        "rank-range:learn=true | at most 64 ranks",
        "log-sum-exp:learn=maybe | true or false",
      })
  void refusesABadRule(String rule, String message) {
    assertThatThrownBy(() -> AggregationLayer.builder(4).rule(rule).build())
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aWrongShapeIsNamed() {
    ComputationGraph graph = Fixtures.graph(AggregationLayer.builder(5));
    assertThatThrownBy(() -> graph.output(x))
        .hasMessageContaining("[batch, 5, instances], found [3, 4, 6]");
  }

  private ComputationGraph reload(ComputationGraph graph) throws IOException {
    ModelSerializer.writeModel(graph, folder.resolve("model.zip").toFile(), true);
    return ModelSerializer.restoreComputationGraph(folder.resolve("model.zip").toFile());
  }
}
