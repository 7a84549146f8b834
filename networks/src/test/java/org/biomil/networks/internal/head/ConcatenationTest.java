package org.biomil.networks.internal.head;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.biomil.aggregation.AggregationLayer;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.ConvUnit;
import org.biomil.networks.internal.Graphs;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.graph.MergeVertex;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

class ConcatenationTest {
  @Test
  void givesTheGradientsOfDl4jsVertexAfterSavingAndLoading() {
    assertThat(gradient(new Concatenation()))
        .isEqualTo(gradient(new MergeVertex()))
        .doesNotContain(0);
  }

  private static float[] gradient(MergeVertex vertex) {
    String json =
        Graphs.builder(1)
            .addInputs("x")
            .addLayer("a", ConvTrunk.builder(1, List.of(ConvUnit.of(2, 3).linear())).build(), "x")
            .addLayer("b", ConvTrunk.builder(1, List.of(ConvUnit.of(3, 1).linear())).build(), "x")
            .addVertex("merged", vertex, "a", "b")
            .addLayer("out", AggregationLayer.builder(5).rule("mean").logistic().build(), "merged")
            .setOutputs("out")
            .build()
            .toJson();
    ComputationGraph graph = new ComputationGraph(ComputationGraphConfiguration.fromJson(json));
    assertThat(graph.getConfiguration().getVertices().get("merged")).hasSameClassAs(vertex);
    graph.init();
    graph.setInputs(Nd4j.linspace(-1, 2, 8, DataType.FLOAT).reshape(2, 1, 4));
    graph.setLabels(Nd4j.createFromArray(new float[][] {{1}, {0}}));
    graph.setLayerMaskArrays(
        new INDArray[] {Nd4j.createFromArray(new float[][] {{1, 1, 1, 1}, {1, 1, 0, 0}})}, null);
    graph.computeGradientAndScore();
    return graph.getFlattenedGradients().toFloatVector();
  }
}
