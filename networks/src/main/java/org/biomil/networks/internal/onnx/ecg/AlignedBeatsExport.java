package org.biomil.networks.internal.onnx.ecg;

import java.util.stream.IntStream;
import org.biomil.networks.internal.onnx.SignalMathExport;
import org.biomil.networks.internal.onnx.Wire;

/** {@code AlignedBeats} in ONNX, for all the leads of a strip at once. */
final class AlignedBeatsExport {
  private static final double BASELINE_SECONDS = 1;
  private static final int BASELINE_PROBES = 25;
  private static final double QRS_REACH_SECONDS = 0.064;

  final int peak;

  /** {@code [leads, beats, width]}. */
  final Wire cuts;

  /** {@code [leads, beats, width]}. */
  final Wire typical;

  /** {@code [leads, 1, 1]}. */
  final Wire height;

  /** {@code [leads, 1, 1]}. */
  final Wire pointsDown;

  /** Cuts {@code signal}, {@code [leads, time]}, with one of {@code weights} for each beat. */
  AlignedBeatsExport(Wire signal, BeatStripExport strip, int peak, int width, Wire weights) {
    this.peak = peak;
    Wire centres = strip.aligned().column();
    Wire places = centres.plus(signal.graph().longs(width).range().minus(peak));
    Wire inside = places.notBelow(0).and(places.below(signal.size(1))).doubles();
    Wire beats = inside.times(signal.at(1, places).minus(baselines(signal, centres, strip.rate)));
    Wire total = inside.times(weights.column()).sum(0);
    Wire mean = beats.times(weights.column()).sum(1).over(total).where(total.above(0), 0);
    Wire shape =
        QrsComplexesExport.shapes(mean.squeeze(1), 1, signal.graph().longs(peak), strip.rate);
    height = shape.max(2).minus(shape.min(2));
    int reach = (int) Math.min(peak, QRS_REACH_SECONDS * strip.rate);
    Wire complex = mean.slice(2, peak - reach, peak + reach + 1);
    pointsDown = complex.min(2).plus(complex.max(2)).below(0);
    Wire scale = height.like(1).over(height).where(height.above(Float.MIN_NORMAL), 0);
    cuts = beats.times(scale);
    typical = mean.times(scale).times(inside);
  }

  /** For each lead, the beats and then their differences from the typical beat. */
  Wire views(Wire signs) {
    Wire both =
        cuts.times(signs).unsqueeze(1).concat(1, cuts.minus(typical).times(signs).unsqueeze(1));
    return both.reshape(-1, cuts.size(1), cuts.size(2));
  }

  private static Wire baselines(Wire signal, Wire centres, double rate) {
    double step = BASELINE_SECONDS * rate / BASELINE_PROBES;
    long[] offsets =
        IntStream.range(0, BASELINE_PROBES)
            .mapToLong(k -> (int) ((k - 0.4 * BASELINE_PROBES) * step))
            .toArray();
    Wire probes = signal.at(1, centres.plus(signal.graph().longs(offsets)));
    return SignalMathExport.quantile(probes, 2, BASELINE_PROBES, 0.5);
  }
}
