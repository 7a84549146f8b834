package org.biomil.training.internal.descent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.biomil.networks.internal.Graphs;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.DataSet;
import org.nd4j.linalg.factory.Nd4j;

class AdamTest {
  private static ComputationGraph graph() {
    ComputationGraph graph =
        new ComputationGraph(
            Graphs.builder(1)
                .addInputs("in")
                .addLayer(
                    "hidden", new DenseLayer.Builder().nIn(2).nOut(3).biasInit(1).build(), "in")
                .addLayer(
                    "out", new OutputLayer.Builder().nIn(3).nOut(2).biasInit(1).build(), "hidden")
                .setOutputs("out")
                .build());
    graph.init();
    return graph;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void takesTheSameStepsAsDl4j(boolean heap) {
    DataSet batch =
        new DataSet(
            Nd4j.create(new float[][] {{1, -2}, {0.5f, 3}}),
            Nd4j.create(new float[][] {{1, 0}, {0, 1}}));
    ComputationGraph theirs = graph();
    theirs.setLearningRate(0.05);
    ComputationGraph ours = graph();
    int size = (int) ours.numParams();
    Adam adam =
        heap
            ? new HeapAdam(ours, new float[size], new float[2 * size])
            : new Nd4jAdam(ours, new float[size], new float[2 * size]);
    for (int step = 1; step <= 8; step++) {
      theirs.fit(batch);
      ours.setInputs(batch.getFeatures());
      ours.setLabels(batch.getLabels());
      ours.computeGradientAndScore();
      adam.update(step, 0.05, 0.5);
    }
    assertThat(ours.params().toFloatVector())
        .containsExactly(theirs.params().toFloatVector(), within(1e-4f));
    assertThat(ours.params()).isNotEqualTo(graph().params());
  }

  @Test
  void decaysWeightsButNotBiases() {
    ComputationGraph graph = graph();
    graph.initGradientsView();
    INDArray expected = graph.getParam("out_W").mul(0.9);
    Adam.of(graph, 0.5, new float[2 * (int) graph.numParams()]).update(1, 0.2, 1);
    assertThat(graph.getParam("out_W").equalsWithEps(expected, 1e-6)).isTrue();
    assertThat(graph.getParam("hidden_b").toFloatVector()).containsOnly(1f);
    assertThat(graph.getParam("out_b").toFloatVector()).containsOnly(1f);
  }
}
