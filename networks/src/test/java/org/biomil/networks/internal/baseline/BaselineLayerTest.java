package org.biomil.networks.internal.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.layers.GlobalPoolingLayer;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.conf.layers.PoolingType;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.weights.WeightInit;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

class BaselineLayerTest {
  private static final List<double[][]> BAGS =
      List.of(new double[][] {{1, 2}}, new double[][] {{3, 4}, {5, 6}, {7, 8}});

  /** Scores an instance by an inner product, and gives the size of its bag. */
  static final class Linear extends BaselineLayer {

    @Override
    protected Scorer decode(Unpacker parameters) {
      double[] w = parameters.vector(inputs());
      return bag ->
          Arrays.stream(bag)
              .map(x -> new double[] {w[0] * x[0] + w[1] * x[1], bag.length})
              .toArray(double[][]::new);
    }
  }

  @Test
  void scoresMaskedBagsFromItsCurrentParametersAfterSaving() {
    ComputationGraph graph =
        Baselines.graph(Baselines.builder(new Linear().sized(2, 2, 2)), new double[] {10, 1});
    ComputationGraph copy =
        new ComputationGraph(
            ComputationGraphConfiguration.fromJson(graph.getConfiguration().toJson()));
    copy.init(graph.params(), true);
    List<double[][][]> scores = Baselines.run(copy, BAGS);
    assertThat(scores.get(0)[0]).isDeepEqualTo(new double[][] {{12, 1}});
    assertThat(scores.get(1)[0]).isDeepEqualTo(new double[][] {{34, 3}, {56, 3}, {78, 3}});
    copy.params().muli(2);
    assertThat(Baselines.run(copy, BAGS).get(0)[0][0][0]).isEqualTo(24);
  }

  @Test
  void staysFrozenWhileTheLayersAfterItTrain() {
    ComputationGraph graph =
        new ComputationGraph(
            Baselines.builder(new Linear().sized(2, 2, 2))
                .addLayer("pool", new GlobalPoolingLayer(PoolingType.AVG), Baselines.LAYER)
                .addLayer(
                    "out",
                    new OutputLayer.Builder().nIn(2).nOut(2).weightInit(WeightInit.ZERO).build(),
                    "pool")
                .setOutputs("out")
                .build());
    graph.init();
    graph.getLayer(Baselines.LAYER).setParams(Nd4j.createFromArray(0.5, 0.25));
    INDArray before = graph.getLayer("out").params().dup();
    graph.fit(
        new INDArray[] {Nd4j.ones(DataType.DOUBLE, 1, 2, 3)},
        new INDArray[] {Nd4j.createFromArray(new double[][] {{0, 1}})});
    assertThat(graph.getLayer("out").params()).isNotEqualTo(before);
    assertThat(graph.getLayer(Baselines.LAYER).params().toDoubleVector())
        .containsExactly(0.5, 0.25);
  }
}
