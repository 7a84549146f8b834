package org.biomil.inference.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.biomil.networks.internal.Concentration;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.onnx.Exportable;
import org.biomil.networks.internal.onnx.Exportable.Outputs;
import org.biomil.networks.internal.onnx.Exportable.Timeline;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.biomil.networks.internal.onnx.SignalInput;
import org.biomil.networks.internal.onnx.Wire;
import org.biomil.networks.internal.onnx.quality.FilledChannelExport;
import org.biomil.networks.internal.onnx.quality.SignalQualityExport;
import org.biomil.networks.internal.onnx.quality.SpansExport;

/** {@link UsableScoring} and {@link JoinedScores} in ONNX: a loop over the usable stretches. */
final class UsableScoringExport {
  /**
   * The scores of one stretch or of several, each part with rows along its first axis.
   *
   * @param bags a row for each stretch
   * @param seconds how much of each the network could read
   * @param read the spans of that time
   * @param weights those of the instances, times the seconds of their stretch
   */
  private record Pieces(
      Wire bags,
      Wire seconds,
      Wire read,
      Wire instances,
      Wire spans,
      Wire times,
      Wire weights,
      Wire events) {
    static Pieces of(List<Wire> p) {
      return new Pieces(
          p.get(0), p.get(1), p.get(2), p.get(3), p.get(4), p.get(5), p.get(6), p.get(7));
    }

    List<Wire> parts() {
      return List.of(bags, seconds, read, instances, spans, times, weights, events);
    }
  }

  /** Whether enough of the signal is usable for an answer. */
  final Wire answered;

  /** The share of the signal that is usable. */
  final Wire share;

  /** For each column, whether it is a state. */
  final Wire states;

  /** The joined scores. Without an answer, the bag's are NaN and there are no instances. */
  final Timeline timeline;

  private final OnnxGraph graph;
  private final Target target;
  private final Exportable.OfSignals network;
  private final SignalInput input;
  private boolean weighted;

  /** Declares the inputs, and adds the check and the network to {@code graph}. */
  UsableScoringExport(
      OnnxGraph graph, Description description, Network scorer, Exportable.OfSignals network) {
    this.graph = graph;
    this.network = network;
    target = description.target();
    int channels = ((ChannelInputs) description.inputs()).names().size();
    input = SignalInput.of(graph, channels, "physical values; NaN in a gap");
    double[] flags = stateFlags(scorer.concentrations());
    states = graph.doubles(flags).above(0);
    SignalQualityExport quality =
        new SignalQualityExport(input, channels, new UsableScoring(description, scorer).training());
    Wire usable = quality.usable();
    Pieces all =
        Pieces.of(
            graph.append(
                usable.size(0),
                0,
                none(flags.length).parts(),
                index -> score(usable.gather(0, index)).parts()));
    Wire seconds = all.seconds().sum(0);
    answered = quality.suffices(seconds);
    share = seconds.over(input.duration());
    Wire whole = SpansExport.seconds(usable).equalTo(input.duration());
    Wire shown = all.times().size(0).where(answered, 0);
    timeline =
        new Timeline(
            new Outputs(
                bag(all, whole).where(answered, Double.NaN),
                all.instances().slice(0, 0, shown).unsqueeze(0),
                Optional.of(all.weights().slice(0, 0, shown).over(seconds).unsqueeze(0))
                    .filter(unused -> weighted),
                Optional.of(all.spans().slice(0, 0, shown))),
            all.times().slice(0, 0, shown),
            all.events().slice(0, 0, shown),
            SpansExport.without(input.duration(), all.read()));
  }

  private double[] stateFlags(Map<String, Concentration> concentrations) {
    if (!(target instanceof Target.Classes classes)) {
      return new double[3];
    }
    return classes.names().stream()
        .map(concentrations::get)
        .mapToDouble(own -> own != null && own.state() ? 1 : 0)
        .toArray();
  }

  /** A stretch of no time and no finding, which sways neither a mean nor a maximum. */
  private Pieces none(int columns) {
    double[] normal = new double[columns];
    normal[0] = target instanceof Target.Classes classes && !classes.multiLabel() ? 1 : 0;
    Wire rows = graph.zeros(0, columns);
    Wire spans = graph.zeros(0, 2);
    Wire vector = graph.zeros(0);
    return new Pieces(
        graph.doubles(normal).unsqueeze(0),
        graph.doubles(0),
        spans,
        rows,
        spans,
        vector,
        vector,
        rows);
  }

  private Pieces score(Wire span) {
    Wire start = SpansExport.starts(span);
    SignalInput stretch = FilledChannelExport.of(input, start, SpansExport.ends(span));
    Timeline own = network.export(stretch);
    Outputs outputs = own.outputs();
    Wire read = SpansExport.without(stretch.duration(), own.unusable());
    Wire seconds = SpansExport.seconds(read);
    weighted = outputs.weights().isPresent();
    return new Pieces(
        outputs.bag(),
        seconds,
        read.plus(start),
        outputs.instances().squeeze(0),
        outputs.spans().orElseThrow().plus(start),
        own.times().plus(start),
        outputs.weights().map(w -> w.squeeze(0).times(seconds)).orElse(own.times()),
        own.events().plus(start));
  }

  /** An event in any stretch is in the bag; states and grades are means over time. */
  private Wire bag(Pieces all, Wire whole) {
    Wire rows = all.bags();
    Wire means = rows.times(all.seconds().column()).sum(0).over(all.seconds().sum(0));
    if (!(target instanceof Target.Classes classes)) {
      return means;
    }
    Wire pooled = means.where(states, rows.max(0));
    if (classes.multiLabel()) {
      return pooled;
    }
    Wire allStates = states.from(1).doubles().min(0).above(0);
    Wire normal = means.where(allStates, rows.min(0)).slice(1, 0, 1);
    Wire bag = normal.concat(1, pooled.slice(1, 1, rows.size(1)));
    return bag.where(whole, bag.over(bag.sum(1)));
  }
}
