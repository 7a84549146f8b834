package org.biomil.networks.internal.onnx.ecg;

import java.util.List;
import java.util.function.Function;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.biomil.networks.internal.onnx.SignalMathExport;
import org.biomil.networks.internal.onnx.Wire;

/** {@code BeatStrip} in ONNX. */
final class BeatStripExport {
  private static final double LONE_INTERVAL = 0.8;
  private static final double CUT_OFF = 0.1;
  private static final double ALIGNABLE = 0.6;
  private static final double LENIENCY = 0.25;
  private static final double SECONDS = 10;

  /**
   * The beats of a signal, of which there is at least one.
   *
   * @param channel the one in which they were found
   * @param lead its samples
   * @param none whether the one beat is a stand-in, because no channel has any
   */
  record LeadBeats(Wire channel, Wire lead, Wire beats, Wire none, double rate) {
    /** Those of channel {@code lead} of {@code [channels, time]}, or of the next that has any. */
    static LeadBeats of(Wire signal, int lead, double rate) {
      OnnxGraph graph = signal.graph();
      List<Wire> found =
          graph.loop(
              signal.size(0),
              state -> state.get(0).size(0).equalTo(0),
              List.of(graph.longs(), graph.longs(lead)),
              (tried, state) -> {
                Wire channel = tried.plus(lead).apply("Mod", signal.size(0));
                Wire guide = signal.gather(0, channel).squeeze(0);
                return List.of(BeatFinderExport.find(guide, rate), channel);
              });
      Wire none = found.get(0).size(0).equalTo(0);
      Wire beats = found.get(0).concat(0, signal.size(1).over(2).select(0, none));
      return new LeadBeats(
          found.get(1), signal.gather(0, found.get(1)).squeeze(0), beats, none, rate);
    }

    /** Appends what {@code parts} makes of each strip to {@code initial}, along axis 1. */
    List<Wire> eachStrip(List<Wire> initial, Function<BeatStripExport, List<Wire>> parts) {
      Wire n = beats.size(0);
      Wire count = lead.size(0).doubles().over(rate).over(SECONDS).rounded().clip(1, n);
      return lead.graph()
          .append(
              count,
              1,
              initial,
              s ->
                  parts.apply(
                      new BeatStripExport(
                          lead,
                          rate,
                          beats,
                          s.times(n).over(count),
                          s.plus(1).times(n).over(count))));
    }
  }

  final Wire lead;
  final double rate;
  final Wire beats;
  final QrsComplexesExport complexes;
  final Wire usual;
  final Wire before;
  final Wire after;

  /** For each beat, whether it is the first of the whole lead. */
  final Wire opens;

  /** For each beat, whether it is the last of the whole lead. */
  final Wire closes;

  final Wire typical;
  private final Wire trust;

  /** Beats {@code from} up to {@code to} of {@code all}; at least one. */
  BeatStripExport(Wire lead, double rate, Wire all, Wire from, Wire to) {
    this.lead = lead;
    this.rate = rate;
    beats = all.slice(0, from, to);
    complexes = new QrsComplexesExport(lead, beats, rate);
    Wire i = beats.indices().plus(from);
    Wire at = beats.doubles();
    Wire length = lead.size(0).doubles();
    opens = i.equalTo(0);
    closes = i.plus(1).equalTo(all.size(0));
    usual = usual(at, rate);
    before = usual.atLeast(at).where(opens, at.minus(all.at(i.minus(1))));
    after = usual.atLeast(length.minus(at)).where(closes, all.at(i.plus(1)).minus(beats));
    Wire whole =
        at.above(QrsComplexesExport.BEFORE * rate)
            .and(at.below(length.minus(QrsComplexesExport.AFTER * rate)))
            .choose(1, CUT_OFF);
    Wire punctual = before.over(usual).clip(0.5, 1.15);
    trust = whole.times(punctual.squared().times(punctual)).times(complexes.sharpness.squared());
    Wire apart = at.like(1).minus(complexes.similarity).over(LENIENCY);
    Wire support = trust.column().over(apart.squared().squared().plus(1)).sum(0).squeeze(0);
    typical = whole.times(support).argMax(0);
  }

  /** The sample of each beat, moved to match the typical beat if the two are at all alike. */
  Wire aligned() {
    return beats.plus(
        toTypical(complexes.lag).where(toTypical(complexes.similarity).above(ALIGNABLE), 0));
  }

  /** {@link #aligned} inside the lead, as a matrix of one row. */
  Wire centres() {
    return aligned().clip(0, lead.size(0).minus(1)).unsqueeze(0);
  }

  Wire typicality() {
    return toTypical(complexes.kinship);
  }

  Wire weights() {
    return typicality().times(trust);
  }

  private Wire toTypical(Wire pairs) {
    return pairs.gather(1, typical).squeeze(1);
  }

  private static Wire usual(Wire beats, double rate) {
    Wire n = beats.size(0);
    Wire pairs = beats.from(2).minus(beats.slice(0, 0, -2)).over(2);
    Wire few = beats.from(-1).minus(beats.slice(0, 0, 1)).where(n.equalTo(2), LONE_INTERVAL * rate);
    return few.where(n.below(3), SignalMathExport.quantile(pairs, 0.5));
  }
}
