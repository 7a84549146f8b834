package org.biomil.networks.internal.encoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.biomil.aggregation.AggregationLayer;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.data.BadInputException;
import org.biomil.networks.conv.Readout;
import org.biomil.networks.internal.Graphs;
import org.biomil.networks.internal.encoder.InstanceLayout.Kind;
import org.deeplearning4j.nn.conf.layers.ActivationLayer;
import org.deeplearning4j.nn.conf.layers.BatchNormalization;
import org.deeplearning4j.nn.conf.layers.Convolution1DLayer;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.LSTM;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.conf.layers.Subsampling1DLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

class StackLayerTest {
  private static final float NAN = Float.NaN;
  private static final INDArray LABELS = Nd4j.createFromArray(new float[][] {{1}, {0}});

  private static ComputationGraph graph(InstanceLayout layout, Layer... layers) {
    Encoder.Built built = new OwnEncoder(List.of(layers)).build(layout, Readout.flatten());
    ComputationGraph graph =
        new ComputationGraph(
            Graphs.builder(1)
                .addInputs("x")
                .addLayer("stack", built.layer(), "x")
                .addLayer(
                    "bag", AggregationLayer.builder(built.features()).rule("mean").build(), "stack")
                .setOutputs("bag")
                .build());
    graph.init();
    return graph;
  }

  private static double step(ComputationGraph graph, INDArray x, INDArray mask) {
    graph.setInputs(x);
    graph.setLabels(LABELS);
    graph.setLayerMaskArrays(new INDArray[] {mask}, null);
    graph.computeGradientAndScore();
    return graph.score();
  }

  private static float[] windows(InstanceLayout layout, int margin, float[] x, float[] mask) {
    InstanceWindows windows =
        new InstanceWindows(layout, margin, 1, x.length, Heap.array(mask, 1, mask.length));
    return Heap.copy(windows.read(x, 0, windows.count()));
  }

  @Test
  void windowsHoldNoPadding() {
    float[] x = {1, 2, 3, 4, NAN, NAN};
    assertThat(
            windows(new InstanceLayout(Kind.GRID, 1, 2, 2), 1, x, new float[] {1, 1, 1, 1, 0, 0}))
        .containsExactly(0, 1, 2, 3, 2, 3, 4, 0);
    assertThat(
            windows(new InstanceLayout(Kind.PACKED, 1, 3, 3), 0, x, new float[] {1, 1, 0, 1, 0, 0}))
        .containsExactly(1, 2, 1, 4, 4, 4);
    assertThat(
            windows(new InstanceLayout(Kind.WHOLE, 1, 7, 7), 0, x, new float[] {1, 1, 1, 0, 0, 0}))
        .containsExactly(1, 2, 3, 1, 2, 3, 1);
  }

  @Test
  void theGradientOfAPaddedBatchIsThatOfFiniteDifferencesWithL2() {
    ComputationGraph graph =
        graph(
            new InstanceLayout(Kind.SLIDING, 2, 8, 4),
            new Convolution1DLayer.Builder(3).nOut(3).activation(Activation.TANH).l2(0.3).build(),
            new BatchNormalization.Builder().build(),
            new DenseLayer.Builder().nOut(2).activation(Activation.TANH).build(),
            new LSTM.Builder().nOut(2).activation(Activation.TANH).build());
    INDArray x = StagePlanner.noise(DataType.FLOAT, 2, 2, 16);
    INDArray mask = Nd4j.ones(2, 16);
    mask.putRow(1, Nd4j.concat(0, Nd4j.ones(12), Nd4j.zeros(4)));
    float[] start = Graphs.parameters(graph);
    step(graph, x, mask);
    float[] gradient = Heap.copy(graph.getFlattenedGradients());
    for (int p = 0; p < start.length; p += 5) {
      double difference = 0;
      for (int sign : new int[] {1, -1}) {
        float[] moved = start.clone();
        moved[p] += sign * 0.01f;
        Graphs.setParameters(graph, moved);
        difference += sign * step(graph, x, mask);
      }
      assertThat(gradient[p] / 2.0).as("parameter " + p).isCloseTo(difference / 0.02, within(1e-3));
    }
  }

  @Test
  void batchNormFollowsTheRealInstancesAndHasNoGradientThere() {
    ComputationGraph graph =
        graph(
            InstanceLayout.vectors(1),
            new BatchNormalization.Builder().decay(0.5).useLogStd(false).build());
    INDArray x = Nd4j.createFromArray(new float[][][] {{{2, 4, 6}}, {{8, NAN, NAN}}});
    step(graph, x, Nd4j.createFromArray(new float[][] {{1, 1, 1}, {1, 0, 0}}));
    // Halfway from 0 and 1 to the mean and the variance of 2, 4, 6 and 8, which are both 5.
    assertThat(Heap.copy(graph.getLayer("stack").getParam("0.mean"))).containsExactly(2.5f);
    assertThat(Heap.copy(graph.getLayer("stack").getParam("0.var"))[0])
        .isCloseTo(3f, within(1e-4f));
    assertThat(Heap.copy(graph.gradient().getGradientFor("stack_0.mean"))).containsExactly(0f);
    Layer stack = graph.getLayer("stack").conf().getLayer();
    assertThat(stack.initializer().weightKeys(stack)).as("what decays").isEmpty();
  }

  @Test
  void aGridsWindowWidensUntilTheKernelsFitButACropCannot() {
    OwnEncoder encoder =
        new OwnEncoder(
            List.of(
                new Subsampling1DLayer.Builder(8, 8).build(),
                new Convolution1DLayer.Builder(9).nOut(2).build(),
                new ActivationLayer(Activation.RELU)));
    Encoder.Built built = encoder.build(new InstanceLayout(Kind.GRID, 3, 16, 16), Readout.max());
    assertThat(built.field()).isEqualTo(72);
    assertThat(built.features()).isEqualTo(2);
    assertThatThrownBy(
            () -> encoder.build(new InstanceLayout(Kind.PACKED, 3, 32, 32), Readout.max()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(
            "layer 2 (Convolution1DLayer)", "spans 9 steps", "[batch, 3, 32] -> [batch, 3, 4]");
  }
}
