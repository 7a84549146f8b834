package org.biomil.networks.lpanet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.biomil.aggregation.internal.autodiff.Placement;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.head.HeadOutputs;
import org.biomil.networks.internal.lanes.CropBatch;
import org.biomil.networks.internal.lanes.CropShape;
import org.biomil.networks.internal.lanes.LaneNetwork;
import org.deeplearning4j.nn.graph.ComputationGraph;

/**
 * The graphs of an ensemble, and the fastest way to run them.
 *
 * @param lanes one for each graph, or none
 */
record Members(LpanetSpec design, List<ComputationGraph> graphs, List<LaneNetwork> lanes) {
  /** A smaller batch is done before another thread would wake. */
  private static final int SHARED_VALUES = 1 << 13;

  static Members of(LpanetSpec design, List<ComputationGraph> graphs) {
    List<LaneNetwork> lanes = graphs.stream().flatMap(g -> inLanes(design, g).stream()).toList();
    return new Members(design, graphs, lanes.size() == graphs.size() ? lanes : List.of());
  }

  /** Only beats are sure to be whole crops. */
  static Optional<LaneNetwork> inLanes(LpanetSpec design, ComputationGraph graph) {
    FrontEnd front = design.frontEnd();
    return design.cutter().kind() == CropSettings.Kind.BEATS
        ? LaneNetwork.of(
            graph,
            new CropShape(design.cutter().width(), front.channels(design), front.measures(design)))
        : Optional.empty();
  }

  Members only(int index) {
    return new Members(
        design, List.of(graphs.get(index)), lanes.isEmpty() ? lanes : List.of(lanes.get(index)));
  }

  /** Whether threads may call {@link #run} at the same time. A graph holds its latest pass. */
  boolean areShared() {
    return !lanes.isEmpty() && Placement.onHeap();
  }

  /** What {@code reader} makes of each member's outputs for {@code bags}. */
  <T> List<T> run(List<Cropped> bags, Function<HeadOutputs, T> reader) {
    if (areShared()) {
      CropBatch batch = new CropBatch(bags, lanes.size() > 1);
      return each(bags, m -> reader.apply(lanes.get(m).outputs(batch)));
    }
    try (GraphInputs tensors = new GraphInputs(bags, design)) {
      return each(bags, m -> reader.apply(outputs(graphs.get(m), tensors)));
    }
  }

  private static HeadOutputs outputs(ComputationGraph graph, GraphInputs tensors) {
    return HeadOutputs.of(
        graph.getLayer(LpanetArchitecture.OUTPUT),
        graph.output(false, tensors.features, tensors.masks)[0]);
  }

  private <T> List<T> each(List<Cropped> bags, IntFunction<T> work) {
    List<T> results = new ArrayList<>(Collections.nCopies(graphs.size(), null));
    IntConsumer member = m -> results.set(m, work.apply(m));
    if ((long) bags.size() * bags.get(0).length() * design.levels().size() < SHARED_VALUES) {
      Parallel.inTurn(graphs.size(), member);
    } else {
      Parallel.forEach(graphs.size(), member);
    }
    return results;
  }
}
