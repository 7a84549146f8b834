package org.biomil.networks.internal.transfer;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.graph.LayerVertex;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.graph.vertex.GraphVertex;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Copies of a graph, whatever its vertices are, with some layers exchanged. */
public final class GraphCopies {
  private GraphCopies() {}

  /**
   * A graph to train anew. It has the weights of {@code first} but in layers that {@code change}
   * replaces, whose weights are drawn from {@code seed}.
   */
  public static ComputationGraph of(
      ComputationGraph first, long seed, UnaryOperator<Layer> change) {
    Map<String, Boolean> replaced = new HashMap<>();
    ComputationGraphConfiguration configuration =
        configuration(
            first,
            layer -> {
              Layer changed = change.apply(layer);
              replaced.put(layer.getLayerName(), isOther(layer, changed));
              return changed;
            });
    configuration.setIterationCount(0);
    configuration.setEpochCount(0);
    configuration.getDefaultConfiguration().setSeed(seed);
    for (var vertex : configuration.getVertices().values()) {
      if (vertex instanceof LayerVertex layer) {
        layer.getLayerConf().setSeed(seed);
      }
    }
    ComputationGraph graph = new ComputationGraph(configuration);
    graph.init();
    for (GraphVertex vertex : graph.getVertices()) {
      String name = vertex.getVertexName();
      if (!replaced.getOrDefault(name, false) && vertex.numParams() > 0) {
        Map<String, INDArray> trained = first.getVertex(name).paramTable(false);
        vertex
            .paramTable(false)
            .forEach((key, values) -> values.assign(Objects.requireNonNull(trained.get(key))));
      }
    }
    return graph;
  }

  /** The configuration of {@code graph}, with what {@code change} gives in place of each layer. */
  static ComputationGraphConfiguration configuration(
      ComputationGraph graph, UnaryOperator<Layer> change) {
    ComputationGraphConfiguration copy = graph.getConfiguration().clone();
    // The order decides where each layer's parameters lie.
    copy.setTopologicalOrder(graph.getConfiguration().getTopologicalOrder());
    copy.setTopologicalOrderStr(graph.getConfiguration().getTopologicalOrderStr());
    copy.getVertices()
        .forEach(
            (name, vertex) -> {
              if (vertex instanceof LayerVertex own) {
                NeuralNetConfiguration conf = own.getLayerConf();
                conf.getLayer().setLayerName(name);
                conf.setLayer(change.apply(conf.getLayer()));
                conf.getLayer().setLayerName(name);
                conf.clearVariables();
              }
            });
    return copy;
  }

  @SuppressWarnings("ReferenceEquality") // DL4J's equals overlooks the fields of a subclass.
  private static boolean isOther(Layer layer, Layer changed) {
    return layer != changed;
  }
}
