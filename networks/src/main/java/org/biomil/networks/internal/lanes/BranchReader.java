package org.biomil.networks.internal.lanes;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.Crops;
import org.biomil.networks.internal.Graphs;
import org.biomil.networks.internal.head.Concatenation;
import org.biomil.networks.internal.head.EventStateLayer;
import org.biomil.networks.internal.kernels.LaneKernels;
import org.biomil.networks.internal.kernels.Matrix;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Reads the branches off a graph that ends in an {@link EventStateLayer}. It finds their
 * perceptrons by the names that the layer gives to its parameters.
 *
 * @param parameters where the branches will find a copy of the graph's
 */
record BranchReader(
    ComputationGraph graph, CropShape crops, float[] parameters, LaneKernels kernels) {
  /** Empty unless each branch reads only measures and whole trunks that {@link LaneTrunk} suits. */
  Optional<List<LaneBranch>> branches(EventStateLayer head) {
    List<LaneBranch> branches = new ArrayList<>();
    for (EventStateLayer.Branch branch : head.branches()) {
      branches.add(
          new LaneBranch(
              new ArrayList<>(),
              new ArrayList<>(),
              layers(branches.size(), branch),
              kernels.lanes()));
    }
    if (parts(head).stream().distinct().count() < parts(head).size()
        || IntStream.range(0, branches.size())
            .anyMatch(
                b ->
                    branches.get(b).layers().get(0).inputs
                        != head.branches().get(b).to() - head.branches().get(b).from())) {
      return Optional.empty();
    }
    List<String> inputs = graph.getConfiguration().getNetworkInputs();
    int channel = 0;
    for (String part : parts(head)) {
      if (inputs.indexOf(part) == crops.views().size()) {
        for (int m = 0; m < crops.measures(); m++, channel++) {
          for (int b = 0; b < branches.size(); b++) {
            EventStateLayer.Branch span = head.branches().get(b);
            if (channel >= span.from() && channel < span.to()) {
              branches.get(b).measures().add(new LaneBranch.Measure(m, channel - span.from()));
            }
          }
        }
      } else if (graph.getVertex(part).hasLayer()
          && graph.getLayer(part).conf().getLayer() instanceof ConvTrunk trunk
          && addView(part, trunk, channel, head, branches)) {
        channel += trunk.features();
      } else {
        return Optional.empty();
      }
    }
    return channel == head.getNIn() ? Optional.of(branches) : Optional.empty();
  }

  /** Whether the trunk, whose features start at {@code channel}, could be given to one branch. */
  private boolean addView(
      String name, ConvTrunk trunk, int channel, EventStateLayer head, List<LaneBranch> branches) {
    int view = graph.getConfiguration().getNetworkInputs().indexOf(sources(name).get(0));
    int end = channel + trunk.features();
    List<EventStateLayer.Branch> readers =
        head.branches().stream().filter(b -> b.from() < end && b.to() > channel).toList();
    if (!LaneTrunk.suits(trunk)
        || !Crops.packed(crops.width()).equals(trunk.crops())
        || trunk.getIDropout() != null
        || view < 0
        || view >= crops.views().size()
        || trunk.channels() != crops.views().get(view)
        || readers.size() != 1
        || readers.get(0).from() > channel
        || readers.get(0).to() < end) {
      return false;
    }
    Layer layer = graph.getLayer(name);
    branches
        .get(head.branches().indexOf(readers.get(0)))
        .views()
        .add(
            new LaneBranch.View(
                new LaneTrunk(trunk, crops.width(), at(layer, "W"), at(layer, "b"), kernels),
                crops.views().subList(0, view).stream().mapToInt(count -> count).sum(),
                trunk.channels(),
                channel - readers.get(0).from()));
    return true;
  }

  private List<LaneDense> layers(int index, EventStateLayer.Branch branch) {
    Layer head = graph.getOutputLayer(0);
    List<LaneDense> layers = new ArrayList<>();
    for (int k = 0; k <= branch.hidden().size(); k++) {
      boolean hidden = k < branch.hidden().size();
      String name = "branch" + index + (hidden ? ".hidden" + k : ".scores");
      INDArray weights = head.getParam(name + ".w");
      layers.add(
          new LaneDense(
              weights.rows(),
              new Matrix(parameters, at(head, name + ".w"), weights.columns(), 1),
              new LaneBias(weights.rows(), at(head, name + ".b"), hidden, kernels)));
    }
    return layers;
  }

  /** The vertices whose channels the head reads, in order. */
  private List<String> parts(EventStateLayer head) {
    ComputationGraphConfiguration configuration = graph.getConfiguration();
    List<String> below = sources(head.getLayerName());
    return below.size() == 1
            && configuration.getVertices().get(below.get(0)) instanceof Concatenation
        ? sources(below.get(0))
        : below;
  }

  private List<String> sources(String vertex) {
    return graph.getConfiguration().getVertexInputs().getOrDefault(vertex, List.of(""));
  }

  private int at(Layer layer, String name) {
    return Graphs.offset(graph, layer.getParam(name));
  }
}
