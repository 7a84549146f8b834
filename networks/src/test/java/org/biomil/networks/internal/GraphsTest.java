package org.biomil.networks.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.biomil.aggregation.AggregationLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.buffer.DataBuffer;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

class GraphsTest {
  @Test
  void freeingAGraphReleasesItsParametersAndGradients() {
    ComputationGraph graph =
        new ComputationGraph(
            Graphs.builder(1)
                .addInputs("x")
                .addLayer("top", AggregationLayer.builder(4).build(), "x")
                .setOutputs("top")
                .build());
    INDArray parameters = Nd4j.ones(1, 5);
    graph.init(parameters, false);
    graph.initGradientsView();
    DataBuffer weights = parameters.data();
    DataBuffer gradients = graph.getFlattenedGradients().data();

    Graphs.free(graph);
    assertThat(weights.wasClosed()).isTrue();
    assertThat(gradients.wasClosed()).isTrue();
    Graphs.free(graph);
  }
}
