package org.biomil.networks.lpanet;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.biomil.data.BadInputException;
import org.biomil.networks.internal.head.Head;
import org.biomil.networks.internal.onnx.ClassOutputs;
import org.biomil.networks.internal.onnx.Exportable;
import org.biomil.networks.internal.onnx.LayerExport;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.biomil.networks.internal.onnx.Wire;
import org.deeplearning4j.nn.graph.ComputationGraph;

/**
 * {@link WindowScorer}, {@link Ensemble} and {@link WindowStitcher} in ONNX: a loop over the
 * windows.
 */
final class LpanetExport implements Exportable {
  private final LpanetSpec design;
  private final Head head;
  private final List<ComputationGraph> graphs;
  private final FindingOdds findings;
  private final int classes;
  private boolean weighted;

  LpanetExport(LpanetSpec design, Head head, List<ComputationGraph> graphs, FindingOdds findings) {
    this.findings = findings;
    this.design = design;
    this.head = head;
    this.graphs = graphs;
    classes = head.target().names().size();
  }

  @Override
  public Outputs export(OnnxGraph onnx) {
    OnnxWindow.Source source =
        switch (design.cutter().kind()) {
          case BEATS, PEAKS -> new EventWindows(onnx, design);
          case CYCLES ->
              throw new BadInputException(
                  "crops=cycles cannot be exported to ONNX: its crops differ in size");
          default -> new GridWindows(onnx, design);
        };
    Wire zero = source.batch().doubles().like(0);
    List<Wire> empty =
        List.of(
            zero.expand(source.batch(), 0, classes), zero.expand(source.batch(), 0, classes + 3));
    List<Wire> all =
        onnx.append(source.count(), 1, empty, index -> score(source.window(index), source.batch()));
    Wire marks = all.get(1);
    Wire instances = marks.slice(2, 0, classes);
    Wire weights = marks.slice(2, classes + 2, classes + 3).reshape(0, -1);
    return new Outputs(
        bag(WindowStitcher.byInstance(design) ? instances : all.get(0)).reshape(0, -1),
        instances,
        weighted
            ? Optional.of(weights.over(weights.sum(1).atLeast(Double.MIN_NORMAL)))
            : Optional.empty(),
        Optional.of(marks.slice(0, 0, 1).slice(2, classes, classes + 2).reshape(-1, 2)));
  }

  /** The window's probabilities, and each of its instances' followed by start, end and weight. */
  private List<Wire> score(OnnxWindow window, Wire batch) {
    List<List<Outputs>> offsets = new ArrayList<>();
    for (List<Wire> inputs : window.offsets()) {
      offsets.add(
          graphs.stream()
              .map(
                  graph ->
                      ClassOutputs.of(
                          LayerExport.of(graph, inputs.toArray(Wire[]::new)), head.target()))
              .toList());
    }
    Wire bag =
        mean(
            offsets.stream()
                .map(members -> mean(members.stream().map(m -> m.bag().reshape(0, 1, -1)).toList()))
                .toList());
    List<Outputs> members = offsets.get(0);
    Wire instances = mean(members.stream().map(Outputs::instances).toList());
    if (findings.applies()) {
      instances =
          findings.align(
              instances, mean(members.stream().map(m -> m.bag().reshape(0, 1, -1)).toList()));
    }
    weighted = members.get(0).weights().isPresent();
    Wire weights =
        members.stream()
            .flatMap(member -> member.weights().stream())
            .reduce(Wire::plus)
            .orElse(instances.slice(2, 0, 1));
    Wire marks = instances.concat(2, window.spans().expand(batch, 1, 1), weights.reshape(0, -1, 1));
    return List.of(bag, marks.select(1, window.kept()));
  }

  /** {@link Ensemble#mean} of {@code [batch, rows, classes]}. */
  private Wire mean(List<Wire> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    boolean independent = head.target().multiLabel();
    Wire odds =
        parts.stream()
            .map(
                p ->
                    p.atLeast(Ensemble.FLOOR)
                        .over(independent ? p.like(1).minus(p).atLeast(Ensemble.FLOOR) : p.like(1))
                        .apply("Log"))
            .reduce(Wire::plus)
            .orElseThrow()
            .over(parts.size())
            .apply("Exp");
    return odds.over(independent ? odds.plus(1) : odds.sum(2));
  }

  private Wire bag(Wire rows) {
    if (head.settings().aggregation().equals("mean")) {
      return rows.mean(1);
    } else if (head.target().multiLabel()) {
      return rows.max(1);
    }
    Wire mostAbnormal = rows.slice(2, 1, classes).max(2).argMax(1);
    return rows.apply("GatherElements", Map.of("axis", 1), mostAbnormal.expand(1, 1, classes));
  }
}
