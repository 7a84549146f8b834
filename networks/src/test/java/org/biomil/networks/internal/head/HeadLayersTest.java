package org.biomil.networks.internal.head;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.biomil.aggregation.AggregationLayer;
import org.biomil.aggregation.internal.layer.Link;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.ConvUnit;
import org.biomil.networks.internal.head.EventStateLayer.Branch;
import org.biomil.networks.internal.recurrent.LstmLayer;
import org.deeplearning4j.gradientcheck.GradientCheckUtil;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.MultiDataSet;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.learning.config.NoOp;

@Tag("slow")
class HeadLayersTest {
  private static final Link LOGISTIC = new Link(1, List.of());

  private final INDArray x = Nd4j.createFromArray(new float[][][] {{{1, 2, 6}}, {{-1, -3, 99}}});
  private final INDArray mask = Nd4j.createFromArray(new float[][] {{1, 1, 1}, {1, 1, 0}});

  @Test
  void differencesIgnorePadding() {
    assertThat(output(graph(DataType.FLOAT, new MeanDifference(1))))
        .containsExactly(1, 2, 6, -2, -1, 3, -1, -3, 0, 1, -1, 0);
  }

  @Test
  void theLstmFollowsItsEquations() {
    ComputationGraph graph = graph(DataType.FLOAT, new LstmLayer(1, 1));
    graph.params().assign(0.3);
    assertThat(output(graph))
        .containsExactly(new float[] {lstm(1, 2, 6), lstm(-1, -3)}, within(1e-6f));
  }

  @Test
  void aBagAddsItsGreatestEventScoreToItsMeanStateScore() {
    ComputationGraph graph =
        graph(
            DataType.FLOAT, new EventStateLayer(LOGISTIC, List.of(new Branch(0, 1, List.of())), 0));
    var layer = graph.getLayer("l1");
    // So e = x / 2 and s = -x / 4.
    layer
        .getParam("branch0.scores.w")
        .assign(Nd4j.createFromArray(new float[][] {{0.5f}, {-0.25f}}));
    assertThat(output(graph)).containsExactly(sigmoids(3 - 0.75, -0.5 + 0.5), within(1e-6f));
    assertThat(AggregationLayer.instances(layer).slice(0).toFloatVector())
        .containsExactly(sigmoids(0.5 - 0.75, 1 - 0.75, 3 - 0.75), within(1e-6f));
    // The instances lack 2.5 and 2, of which the first 2.25 count a tenth.
    layer.getParam(EventStateLayer.LIFT).assign(2.25);
    assertThat(output(graph)).containsExactly(sigmoids(3 - 0.75, -0.5 + 0.5), within(1e-6f));
    assertThat(AggregationLayer.instances(layer).slice(0).toFloatVector())
        .containsExactly(sigmoids(2.25 - 0.475, 2.25 - 0.2, 2.25), within(1e-6f));
    layer.getParam(EventStateLayer.SHARE).assign(1);
    assertThat(output(graph)).containsExactly(sigmoids(3 - 0.75, -0.5 + 0.5), within(1e-6f));
    assertThat(AggregationLayer.instances(layer).slice(0).toFloatVector())
        .containsExactly(sigmoids(0.25 + 1.5, 0.5 + 1.5, 1.5 + 1.5), within(1e-6f));
  }

  private static float[] sigmoids(double... logits) {
    float[] p = new float[logits.length];
    for (int i = 0; i < p.length; i++) {
      p[i] = (float) (1 / (1 + Math.exp(-logits[i])));
    }
    return p;
  }

  @Test
  void gradientsMatchFiniteDifferencesAndSurviveSaving() {
    ConvTrunk twoMaps = ConvTrunk.builder(1, List.of(ConvUnit.of(2, 1).linear())).build();
    List<Branch> branches = List.of(new Branch(0, 1, List.of(3)), new Branch(0, 2, List.of()));
    for (Layer[] layers :
        new Layer[][] {
          {new LstmLayer(1, 2), AggregationLayer.builder(2).build()},
          {twoMaps, new MeanDifference(2), AggregationLayer.builder(4).rule("noisy-or").build()},
          {twoMaps, new EventStateLayer(LOGISTIC, branches, 0)},
          {twoMaps, new EventStateLayer(new Link(3, List.of(1, 2)), branches, 0)}
        }) {
      ComputationGraph exact = graph(DataType.DOUBLE, layers);
      exact.params().addi(0.1);
      INDArray labels =
          Nd4j.createFromArray(
              output(graph(DataType.FLOAT, layers)).length == 2
                  ? new double[][] {{1}, {0}}
                  : new double[][] {{0, 0, 1}, {1, 0, 0}});
      assertThat(
              checkGradients(
                  new GradientCheckUtil.GraphConfig()
                      .net(exact)
                      .subset(true)
                      .maxPerParam(1)
                      .print(GradientCheckUtil.PrintMode.FAILURES_ONLY)
                      .inputs(new INDArray[] {x.castTo(DataType.DOUBLE)})
                      .inputMask(new INDArray[] {mask})
                      .labels(new INDArray[] {labels})))
          .isTrue();

      String json = graph(DataType.FLOAT, layers).getConfiguration().toJson();
      ComputationGraph loaded = new ComputationGraph(ComputationGraphConfiguration.fromJson(json));
      loaded.init(exact.params().castTo(DataType.FLOAT), true);
      loaded.fit(new MultiDataSet(x, labels, mask, null));
      exact.fit(new MultiDataSet(x, labels, mask, null));
      assertThat(output(loaded)).containsExactly(output(exact), within(1e-4f));
    }
  }

  private static boolean checkGradients(GradientCheckUtil.GraphConfig check) {
    Nd4j.setDefaultDataTypes(DataType.DOUBLE, DataType.DOUBLE);
    try {
      return GradientCheckUtil.checkGradients(check);
    } finally {
      Nd4j.setDefaultDataTypes(DataType.FLOAT, DataType.FLOAT);
    }
  }

  private static float lstm(double... inputs) {
    double output = 0;
    double cell = 0;
    for (double input : inputs) {
      double sum = 0.3 * (input + output + 1);
      double gate = 1 / (1 + Math.exp(-sum));
      cell = cell / (1 + Math.exp(-sum - 1)) + gate * Math.tanh(sum);
      output = gate * Math.tanh(cell);
    }
    return (float) output;
  }

  private float[] output(ComputationGraph graph) {
    return graph
        .output(false, new INDArray[] {x}, new INDArray[] {mask})[0]
        .dup('c')
        .data()
        .asFloat();
  }

  private static ComputationGraph graph(DataType type, Layer... layers) {
    ComputationGraphConfiguration.GraphBuilder builder =
        new NeuralNetConfiguration.Builder()
            .seed(1)
            .dataType(type)
            .updater(new NoOp())
            .graphBuilder()
            .addInputs("l0");
    for (int i = 0; i < layers.length; i++) {
      builder.addLayer("l" + (i + 1), layers[i].clone(), "l" + i);
    }
    ComputationGraph graph = new ComputationGraph(builder.setOutputs("l" + layers.length).build());
    graph.init();
    return graph;
  }
}
