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
import org.biomil.networks.internal.onnx.SignalInput;
import org.biomil.networks.internal.onnx.Wire;
import org.biomil.networks.lpanet.CropSettings.Kind;
import org.deeplearning4j.nn.graph.ComputationGraph;

/**
 * {@link WindowScorer}, {@link Ensemble} and {@link WindowStitcher} in ONNX: a loop over the
 * windows.
 */
final class LpanetExport implements Exportable.OfSignals {
  /** The scores of all the windows, with the time of each instance and the spans without any. */
  private record Stitched(Outputs outputs, Wire times, Wire unusable) {}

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
    check();
    return scores(
            atEvents()
                ? new EventWindows(onnx, design)
                : new SignalWindows(SignalInput.of(onnx, design.levels().size()), design))
        .outputs();
  }

  @Override
  public Timeline export(SignalInput input) {
    check();
    Stitched all = scores(new SignalWindows(input, design));
    Wire rows = all.outputs().instances().squeeze(0);
    double echo = (design.cutter().echo() + 0.5) / design.rate();
    Wire events =
        design.cutter().kind() == Kind.WHOLE
            ? rows.times(Double.NaN)
            : EventPickerExport.of(
                rows, all.outputs().spans().orElseThrow(), all.times(), head.target(), echo);
    return new Timeline(all.outputs(), all.times(), events, all.unusable());
  }

  private boolean atEvents() {
    return design.cutter().kind() == Kind.BEATS || design.cutter().kind() == Kind.PEAKS;
  }

  private void check() {
    if (design.cutter().kind() == Kind.CYCLES) {
      throw new BadInputException(
          "crops=cycles cannot be exported to ONNX: its crops differ in size");
    } else if (atEvents() && design.testOffsets() > 1) {
      throw new BadInputException(
          "test-offsets above 1 cannot be exported to ONNX with crops=beats or peaks");
    }
  }

  private Stitched scores(OnnxWindow.Source source) {
    Wire batch = source.batch();
    OnnxGraph onnx = batch.graph();
    List<Wire> all =
        onnx.loop(
            source.count(),
            List.of(
                onnx.zeros(batch, 0, classes),
                onnx.zeros(batch, 0, classes + 1),
                onnx.zeros(0, 3),
                onnx.zeros(0, 2),
                onnx.longs(Integer.MIN_VALUE)),
            (index, before) -> {
              OnnxWindow window = source.window(index, before.get(4));
              List<Wire> scores = score(window);
              Wire answered = window.unusable().size(0).equalTo(0);
              return List.of(
                  before.get(0).concat(1, scores.get(0).select(1, answered)),
                  before.get(1).concat(1, scores.get(1).select(1, window.kept())),
                  before.get(2).concat(0, window.places().select(0, window.kept())),
                  before.get(3).concat(0, window.unusable()),
                  window.lastCentre());
            });
    Wire instances = all.get(1).slice(2, 0, classes);
    Wire weights = all.get(1).slice(2, classes, classes + 1).squeeze(2);
    Wire total = weights.concat(1, onnx.zeros(batch, 1)).sum(1);
    Outputs outputs =
        new Outputs(
            bag(WindowStitcher.byInstance(design) ? instances : all.get(0)).squeeze(1),
            instances,
            weighted
                ? Optional.of(weights.over(total.atLeast(Double.MIN_NORMAL)))
                : Optional.empty(),
            Optional.of(all.get(2).slice(1, 0, 2)));
    return new Stitched(outputs, all.get(2).slice(1, 2, 3).squeeze(1), all.get(3));
  }

  /** The window's probabilities, and each of its instances' followed by its weight. */
  private List<Wire> score(OnnxWindow window) {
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
    return List.of(bag, instances.concat(2, weights.reshape(0, -1, 1)));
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

  /** Without any row, no finding has any probability. */
  private Wire bag(Wire scored) {
    double[] normal = new double[classes];
    normal[0] = head.target().multiLabel() ? 0 : 1;
    Wire rows =
        scored
            .concat(1, scored.constant(normal, classes).expand(scored.size(0), 1, 1))
            .slice(1, 0, scored.size(1).atLeast(1));
    if (head.settings().aggregation().equals("mean")) {
      return rows.mean(1);
    } else if (head.target().multiLabel()) {
      return rows.max(1);
    }
    Wire mostAbnormal = rows.slice(2, 1, classes).max(2).argMax(1);
    return rows.apply("GatherElements", Map.of("axis", 1), mostAbnormal.expand(1, 1, classes));
  }
}
