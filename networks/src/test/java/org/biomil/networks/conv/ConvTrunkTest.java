package org.biomil.networks.conv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.nd4j.linalg.api.buffer.DataType.FLOAT;

import java.util.List;
import java.util.Random;
import org.biomil.data.BadInputException;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.MultiDataSet;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.learning.config.Adam;
import org.nd4j.linalg.lossfunctions.LossFunctions.LossFunction;

class ConvTrunkTest {
  private static final ConvUnit IDENTITY = ConvUnit.of(1, 1).linear();

  private static TrunkCase.Result run(
      ConvTrunk.Builder builder, float[] parameters, int valid, float... x) {
    INDArray mask = Ops.mask(FLOAT, new int[] {valid}, x.length).reshape(1, x.length);
    INDArray input = Nd4j.createFromArray(x).reshape(1, 1, x.length);
    return new TrunkCase(builder.build(), Nd4j.createFromArray(parameters), input, mask)
        .run(FLOAT, true);
  }

  @Test
  void computesAWorkedExample() {
    // z[t] = x[t - 1] + 2 x[t] - x[t + 1] - 1 is -2, 4, 2, 14 (the 9 is padding), then pooled.
    ConvTrunk.Builder builder = ConvTrunk.builder(1, List.of(ConvUnit.of(1, 3).withMaxPool(2)));
    TrunkCase.Result result = run(builder, new float[] {1, 2, -1, -1}, 4, 1, 3, 2, 6.5f, 9, 9);
    assertThat(result.output().data().asFloat()).containsExactly(4, 14, 0);
    assertThat(result.mask().data().asFloat()).containsExactly(1, 1, 0);
  }

  @Test
  void slidingCropsCountOnlyInsideTheValidPart() {
    ConvTrunk.Builder builder =
        ConvTrunk.builder(1, List.of(IDENTITY)).crops(Crops.sliding(3, 2), Readout.average());
    TrunkCase.Result result = run(builder, new float[] {1, 0}, 6, 1, 2, 3, 4, 5, 6, 7);
    assertThat(result.output().data().asFloat()).containsExactly(2, 4, 0);
    assertThat(result.mask().data().asFloat()).containsExactly(1, 1, 0);
  }

  @Test
  void packedCropsKeepTheirOwnPrefixAndPoolIntoBins() {
    ConvTrunk.Builder builder =
        ConvTrunk.builder(1, List.of(IDENTITY)).crops(Crops.packed(4), Readout.pyramid(1, 2));
    TrunkCase.Result result = run(builder, new float[] {1, 0}, 7, 1, 5, 3, 2, -4, -6, -5, 9);
    assertThat(result.output().data().asFloat()).containsExactly(5, -4, 5, -4, 3, -5);
  }

  @Test
  void normalisesByValidPositionsOnlyAndAddsTheSkip() {
    ConvTrunk.Builder builder = ConvTrunk.builder(1, List.of(IDENTITY.withBatchNorm().withSkip(1)));
    TrunkCase.Result result = run(builder, new float[] {2, 0.5f, 3, 0, 1}, 2, 1, 3, 100);
    assertThat(result.output().data().asFloat())
        .containsExactly(new float[] {-1.5f, 6.5f, 0}, within(1e-4f));
    assertThat(result.parameters().data().asFloat()).endsWith(4, 4);
  }

  @Test
  void theReceptiveFieldIsWhereTheGradientReaches() {
    List<ConvUnit> units =
        List.of(
            ConvUnit.of(2, 5).linear().withStride(2).withAveragePool(3),
            ConvUnit.of(1, 3).linear().withDilation(2).valid());
    ConvTrunk trunk = ConvTrunk.builder(1, units).build();
    TrunkCase trial =
        new TrunkCase(
            trunk, TrunkCase.parameters(trunk, new Random(1)), Nd4j.ones(FLOAT, 1, 1, 40), null);
    float[] dx = trial.run(FLOAT, true).inputGradient().data().asFloat();
    assertThat(trunk.outputLength(40)).isEqualTo(2);
    int first = trunk.totalStride() + trunk.receptiveStart();
    int last = first + trunk.receptiveField() - 1;
    assertThat(List.of(dx[first - 1], dx[last + 1])).containsOnly(0f);
    assertThat(List.of(dx[first], dx[last])).doesNotContain(0f);
  }

  @Test
  void trainsSavesAndLoadsInAGraph() {
    List<ConvUnit> units =
        List.of(ConvUnit.of(4, 1).withBatchNorm(), ConvUnit.of(4, 3).withSkip(1));
    ComputationGraph graph =
        new ComputationGraph(
            new NeuralNetConfiguration.Builder()
                .seed(1)
                .updater(new Adam(0.05))
                .weightDecay(0.01)
                .graphBuilder()
                .addInputs("in")
                .setInputTypes(InputType.recurrent(1))
                .addLayer(
                    "trunk",
                    ConvTrunk.builder(1, units)
                        .crops(Crops.whole(), Readout.average())
                        .firstLayer()
                        .build(),
                    "in")
                .addLayer(
                    "out",
                    new OutputLayer.Builder(LossFunction.MSE)
                        .activation(Activation.IDENTITY)
                        .nOut(1)
                        .build(),
                    "trunk")
                .setOutputs("out")
                .build());
    graph.init();
    INDArray x = TrunkCase.noise(1, 8, 1, 12);
    INDArray y = x.mean(2).muli(3);
    MultiDataSet batch = new MultiDataSet(x, y, Nd4j.ones(FLOAT, 8, 12), null);
    float weight = graph.getParam("trunk_W").getFloat(0);
    graph.fit(batch);
    assertThat(graph.getParam("trunk_running").getFloat(0))
        .isCloseTo(weight * x.meanNumber().floatValue(), within(1e-6f));
    for (int step = 0; step < 80; step++) {
      graph.fit(batch);
    }
    assertThat(graph.outputSingle(x).squaredDistance(y) / 8)
        .isLessThan(0.1 * y.varNumber().doubleValue());

    ComputationGraph loaded =
        new ComputationGraph(
            ComputationGraphConfiguration.fromJson(graph.getConfiguration().toJson()));
    loaded.init(graph.params().dup(), false);
    assertThat(loaded.getLayer("trunk").getConfig()).isEqualTo(graph.getLayer("trunk").getConfig());
    assertThat(loaded.outputSingle(x).data().asFloat())
        .isEqualTo(graph.outputSingle(x).data().asFloat());
    String hostile =
        graph.getConfiguration().toJson().replace("\"maps\" : 4", "\"maps\" : 2000000");
    assertThatThrownBy(() -> ComputationGraphConfiguration.fromJson(hostile))
        .hasRootCauseInstanceOf(BadInputException.class);
  }

  @Test
  void refusesWhatCannotWork() {
    List<ConvUnit> pooling = List.of(ConvUnit.of(1, 3).withMaxPool(8));
    assertThatThrownBy(
            () -> ConvTrunk.builder(1, pooling).crops(Crops.packed(7), Readout.max()).build())
        .hasMessageContaining("7 samples are too few");
    assertThatThrownBy(() -> ConvTrunk.builder(1, List.of(IDENTITY.withSkip(2))).build())
        .hasMessageContaining("skip at unit 1");
    assertThatThrownBy(
            () -> ConvTrunk.builder(1, List.of(ConvUnit.of(1, 3).valid().withSkip(1))).build())
        .hasMessageContaining("changes the length");
    ConvTrunk trunk = ConvTrunk.builder(1, List.of(IDENTITY)).build();
    TrunkCase gap =
        new TrunkCase(
            trunk,
            Nd4j.ones(FLOAT, 2),
            Nd4j.ones(FLOAT, 1, 1, 3),
            Nd4j.createFromArray(new float[][] {{1, 0, 1}}));
    assertThatThrownBy(() -> gap.output(FLOAT, false)).hasMessageContaining("ones and then zeros");
  }
}
