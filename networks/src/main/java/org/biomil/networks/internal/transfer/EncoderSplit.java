package org.biomil.networks.internal.transfer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.ConvUnit;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.conf.layers.FeedForwardLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.graph.vertex.GraphVertex;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.indexing.NDArrayIndex;

/**
 * Where a graph's encoder ends. The head is the last layer with parameters, and the encoder is
 * every vertex before it. If none of those has parameters, the encoder lies inside the head's
 * layer: it is that layer's hidden layers, or all its convolutions but the last.
 */
final class EncoderSplit {
  private static final Pattern HIDDEN = Pattern.compile("(.+\\.)?hidden\\d+\\.[wb]");

  private final List<GraphVertex> before;
  private final Layer head;
  private final String input;

  EncoderSplit(ComputationGraph graph) {
    List<GraphVertex> order =
        Arrays.stream(graph.topologicalSortOrder()).mapToObj(v -> graph.getVertices()[v]).toList();
    int last = order.size() - 1;
    while (!order.get(last).hasLayer() || order.get(last).numParams() == 0) {
      last--;
    }
    before = order.subList(0, last);
    head = order.get(last).getLayer();
    input =
        graph.getVertices()[order.get(last).getInputVertices()[0].getVertexIndex()].getVertexName();
  }

  /** Whether a formula layer's parameter of this name belongs to one of its hidden layers. */
  static boolean isHidden(String parameter) {
    return HIDDEN.matcher(parameter).matches();
  }

  Layer head() {
    return head;
  }

  /** The name of the vertex that feeds the head's layer. */
  String input() {
    return input;
  }

  boolean isBeforeHead(String vertex) {
    return before.stream().anyMatch(own -> own.getVertexName().equals(vertex));
  }

  /** The convolutions of the head's layer that belong to the encoder; mostly none. */
  List<ConvUnit> innerUnits() {
    return isInside() && head.conf().getLayer() instanceof ConvTrunk trunk
        ? trunk.units().subList(0, trunk.units().size() - 1)
        : List.of();
  }

  /** The weights and biases of the head's hidden layers that belong to the encoder, in order. */
  List<INDArray> innerHiddenLayers() {
    return head.paramTable().entrySet().stream()
        .filter(parameter -> isInside() && isHidden(parameter.getKey()))
        .map(Map.Entry::getValue)
        .toList();
  }

  /** The number of values that the encoder gives for each instance. */
  int width() {
    List<ConvUnit> units = innerUnits();
    List<INDArray> hidden = innerHiddenLayers();
    if (!units.isEmpty()) {
      return units.get(units.size() - 1).maps();
    } else if (!hidden.isEmpty()) {
      return hidden.get(hidden.size() - 1).rows();
    }
    return head.conf().getLayer() instanceof ConvTrunk trunk
        ? trunk.channels()
        : (int) ((FeedForwardLayer) head.conf().getLayer()).getNIn();
  }

  /** Views of all the encoder's parameters, its running statistics included. */
  List<INDArray> parameters() {
    List<INDArray> parameters = new ArrayList<>(innerHiddenLayers());
    before.stream()
        .filter(vertex -> vertex.numParams() > 0)
        .forEach(vertex -> parameters.addAll(vertex.paramTable(false).values()));
    if (!innerUnits().isEmpty()) {
      head.paramTable().keySet().forEach(name -> parameters.add(ofInnerUnits(name)));
    }
    return parameters;
  }

  /** The part of a trunk's parameter without its last unit, which has no batch norm. */
  INDArray ofInnerUnits(String parameter) {
    List<ConvUnit> units = ((ConvTrunk) head.conf().getLayer()).units();
    ConvUnit last = units.get(units.size() - 1);
    long own =
        switch (parameter) {
          case "W" -> (long) last.maps() * width() * last.width();
          case "b" -> last.maps();
          default -> 0;
        };
    INDArray all = head.getParam(parameter);
    return all.get(NDArrayIndex.interval(0, all.length() - own));
  }

  private boolean isInside() {
    return before.stream().allMatch(vertex -> vertex.numParams() == 0);
  }
}
