package org.biomil.networks.internal.onnx.ecg;

import java.util.List;
import org.biomil.networks.internal.onnx.SignalMathExport;
import org.biomil.networks.internal.onnx.Wire;

/** {@code BeatPicker} in ONNX. */
final class BeatPickerExport {
  private static final double REFRACTORY_SECONDS = 0.18;
  private static final double BLOCK_SECONDS = 1.5;
  private static final int BLOCKS_EACH_SIDE = 3;
  private static final double STRONG = 0.3;
  private static final double WEAK = 0.1;
  private static final double ECHO = 0.55;
  private static final double LONG_GAP = 1.5;
  private static final double SILENCE = 0.02;
  private static final int PROBES = 24;

  private final double echoSamples;
  private final Wire peaks;
  private final Wire heights;

  BeatPickerExport(Wire envelope, double rate, double echoSeconds) {
    echoSamples = echoSeconds * rate;
    peaks = SignalMathExport.peaks(envelope, (int) Math.ceil(REFRACTORY_SECONDS * rate));
    heights = relativeHeights(envelope.doubles(), (int) Math.ceil(BLOCK_SECONDS * rate));
  }

  /** The samples at which beats peak, ascending. All the gaps of a round are searched at once. */
  Wire pick() {
    Wire strong = peaks.gather(0, strongPeaks()).doubles();
    Wire left = strong.slice(0, 0, -1);
    Wire right = strong.from(1);
    Wire i = left.indices();
    Wire usual = SignalMathExport.quantiles(right.minus(left), i.minus(6), i.plus(7), 0.4);
    return peaks
        .graph()
        .loop(
            peaks.size(0),
            state -> state.get(1).size(0).above(0),
            withLongGaps(strong, left, right, usual),
            (round, state) -> searchBack(state.get(0), state.get(1), state.get(2), state.get(3)))
        .get(0)
        .sorted(0)
        .longs();
  }

  private Wire relativeHeights(Wire envelope, int block) {
    Wire blocks = envelope.size(0).over(block).atLeast(1);
    Wire b = blocks.range();
    Wire from = b.times(block).column();
    Wire length = envelope.size(0).minus(from).where(b.equalTo(blocks.minus(1)).column(), block);
    Wire tops =
        envelope
            .gather(0, from.plus(length.max(0).squeeze(0).range().atMost(length.minus(1))))
            .max(1)
            .squeeze(1);
    Wire probes =
        envelope.gather(0, from.plus(b.graph().longs(PROBES).range().times(length).over(PROBES)));
    Wire levels =
        SignalMathExport.quantiles(
            tops, b.minus(BLOCKS_EACH_SIDE), b.plus(BLOCKS_EACH_SIDE + 1), 0.4);
    Wire floors =
        SignalMathExport.quantile(probes, 1, PROBES, 0.3).squeeze(1).atMost(levels.times(0.6));
    Wire silence = SignalMathExport.quantile(tops, 0.8).times(SILENCE);
    Wire height = envelope.gather(0, peaks);
    Wire floor = floors.at(peaks.over(block));
    return height
        .minus(floor)
        .over(levels.at(peaks.over(block)).minus(floor))
        .where(height.above(silence), 0);
  }

  /** Those that the strong peak before does not hide, less those that the next one hides. */
  private Wire strongPeaks() {
    Wire accepted =
        SignalMathExport.thinned(
            peaks.indices().select(0, heights.notBelow(STRONG)),
            (last, next) -> hides(last, next, echoSamples).not());
    Wire next = accepted.from(1).concat(0, accepted.from(-1));
    return accepted.select(0, hides(next, accepted, 0.75 * echoSamples).not());
  }

  private Wire hides(Wire beat, Wire other, double reach) {
    Wire apart = peaks.gather(0, other).minus(peaks.gather(0, beat)).abs().doubles();
    Wire echo = heights.gather(0, beat).atMost(1.5).times(ECHO);
    return apart.below(reach).and(heights.gather(0, other).below(echo));
  }

  /** Accepts the highest weak peak of each gap, and leaves the gaps on both sides of it. */
  private List<Wire> searchBack(Wire chosen, Wire left, Wire right, Wire usual) {
    Wire at = peaks.doubles();
    Wire margin = usual.times(0.6).atMost(1.25 * echoSamples).column();
    Wire clear = at.minus(left.column()).above(margin).and(right.column().minus(at).above(margin));
    Wire scores = heights.where(clear, 0);
    Wire found = scores.max(1).squeeze(1).above(WEAK);
    Wire best = at.gather(0, scores.argMax(1).squeeze(1)).select(0, found);
    Wire usuals = usual.select(0, found);
    return withLongGaps(
        chosen.concat(0, best),
        left.select(0, found).concat(0, best),
        best.concat(0, right.select(0, found)),
        usuals.concat(0, usuals));
  }

  private static List<Wire> withLongGaps(Wire chosen, Wire left, Wire right, Wire usual) {
    Wire open = right.minus(left).notBelow(usual.times(LONG_GAP));
    return List.of(chosen, left.select(0, open), right.select(0, open), usual.select(0, open));
  }
}
