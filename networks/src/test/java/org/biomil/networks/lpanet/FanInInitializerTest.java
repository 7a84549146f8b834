package org.biomil.networks.lpanet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.biomil.aggregation.AggregationLayer;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.ConvUnit;
import org.biomil.networks.internal.Graphs;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.Test;

class FanInInitializerTest {
  @Test
  void eachUnitFillsItsOwnRangeAndTheOutputBiasStays() {
    ConvTrunk trunk = ConvTrunk.builder(2, List.of(ConvUnit.of(50, 8), ConvUnit.of(64, 2))).build();
    AggregationLayer top =
        AggregationLayer.builder(64).rule("noisy-or").bagSize(30).hidden(81).build();
    ComputationGraph graph =
        new ComputationGraph(
            Graphs.builder(1)
                .addInputs("x")
                .addLayer("trunk", trunk, "x")
                .addLayer("top", top, "trunk")
                .setOutputs("top")
                .build());
    graph.init();
    float[] outputBias = Heap.copy(graph.getParam("top_map0.b"));
    FanInInitializer start = new FanInInitializer(1);
    start.trunk(trunk, graph.getLayer("trunk"));
    start.dense(graph.getLayer("top"));

    assertFills(graph, "trunk_W", 0, 800, 1 / 4.0);
    assertFills(graph, "trunk_W", 800, 7200, 1 / 10.0);
    assertFills(graph, "trunk_b", 0, 50, 1 / 4.0);
    assertFills(graph, "trunk_b", 50, 114, 1 / 10.0);
    assertFills(graph, "top_hidden0.w", 0, 81 * 64, 1 / 8.0);
    assertFills(graph, "top_hidden0.b", 0, 81, 1 / 8.0);
    assertFills(graph, "top_map0.w", 0, 81, 1 / 9.0);
    assertThat(outputBias[0]).isNegative();
    assertThat(Heap.copy(graph.getParam("top_map0.b"))).isEqualTo(outputBias);
  }

  private static void assertFills(
      ComputationGraph graph, String name, int from, int to, double bound) {
    float[] values = Heap.copy(graph.getParam(name));
    double largest =
        IntStream.range(from, to).mapToDouble(i -> Math.abs(values[i])).max().orElseThrow();
    assertThat(largest).as(name).isLessThan(bound + 1e-7).isCloseTo(bound, withinPercentage(10));
  }
}
