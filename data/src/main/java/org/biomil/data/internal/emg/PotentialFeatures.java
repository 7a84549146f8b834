package org.biomil.data.internal.emg;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.biomil.data.internal.dsp.Resampler;

/**
 * The clinical measures of a motor unit potential, all taken between its onset and its end.
 *
 * @param onset where it leaves the baseline, in ms from the template's first sample
 * @param end where it has returned, likewise
 * @param amplitude from peak to peak, in microvolts
 * @param area of the rectified potential, in microvolts times ms
 * @param phases the excursions to alternate sides of the baseline
 * @param turns the peaks of either sign
 */
public record PotentialFeatures(
    double onset, double end, double amplitude, double area, int phases, int turns) {
  private static final double FINE_RATE = 40_000;
  private static final double PHASE_MICROVOLTS = 20;
  private static final double TURN_MICROVOLTS = 25;
  private static final double BASELINE_MICROVOLTS = 10;
  private static final double BASELINE_SHARE = 0.02;

  /**
   * A potential is over once it has stayed at the baseline this long; what follows is a satellite.
   */
  private static final double QUIET_MS = 2.5;

  /** Below this share of the peak, a slow return to the baseline is the amplifier's after-wave. */
  private static final double AFTERWAVE_SHARE = 0.2;

  /** Measures a template with a baseline of zero and this standard error, both in microvolts. */
  public static PotentialFeatures of(double[] template, double rate, double noise) {
    // Peaks fall between samples.
    double[] x = new Resampler(rate, FINE_RATE).apply(template);
    double step = 1000 / FINE_RATE;
    int peak = 0;
    for (int t = 0; t < x.length; t++) {
      peak = Math.abs(x[t]) > Math.abs(x[peak]) ? t : peak;
    }
    double band =
        Math.max(
            Math.max(BASELINE_MICROVOLTS, BASELINE_SHARE * SpikeEpochs.range(x, 0, x.length)),
            3 * noise);
    int first = edge(x, peak, -1, band, (int) (QUIET_MS / step));
    int last = edge(x, peak, 1, band, (int) (QUIET_MS / step));
    double[] potential = Arrays.copyOfRange(x, first, last + 1);
    return new PotentialFeatures(
        first * step,
        last * step,
        SpikeEpochs.range(x, first, last + 1),
        step * Arrays.stream(potential).map(Math::abs).sum(),
        phases(potential, Math.max(PHASE_MICROVOLTS, 3 * noise)),
        turns(potential, Math.max(TURN_MICROVOLTS, 5 * noise)));
  }

  /** In ms. */
  public double duration() {
    return end - onset;
  }

  /** Area over amplitude, in ms. */
  public double thickness() {
    return area / amplitude;
  }

  /** Sonoo and Stålberg's index, with the amplitude in millivolts. */
  public double sizeIndex() {
    return 2 * Math.log10(amplitude / 1000) + thickness();
  }

  /** The measures under the names of their columns. */
  Map<String, Double> byName() {
    Map<String, Double> named = new LinkedHashMap<>();
    named.put("amplitude", amplitude);
    named.put("duration", duration());
    named.put("area", area);
    named.put("thickness", thickness());
    named.put("size_index", sizeIndex());
    named.put("phases", (double) phases);
    named.put("turns", (double) turns);
    return named;
  }

  /** Goes outward to the potential's last sample, then down its flank to half of the band. */
  private static int edge(double[] x, int peak, int direction, double band, int quiet) {
    int edge = peak;
    for (int t = peak; t >= 0 && t < x.length && Math.abs(t - edge) <= quiet; t += direction) {
      boolean large = Math.abs(x[t]) > Math.max(2 * band, AFTERWAVE_SHARE * Math.abs(x[peak]));
      edge = large || (Math.abs(x[t]) > band && moves(x, t, quiet / 2, band)) ? t : edge;
    }
    double side = Math.signum(x[edge]);
    for (int step = 0; step < quiet && edge > 0 && edge < x.length - 1; step++) {
      if (side * x[edge] < band / 2 || !moves(x, edge, quiet / 2, band / 2)) {
        break;
      }
      edge += direction;
    }
    return edge;
  }

  private static boolean moves(double[] x, int t, int reach, double by) {
    return SpikeEpochs.range(x, t - reach, t + reach) > by;
  }

  private static int phases(double[] x, double least) {
    int phases = 0;
    double side = 0;
    for (double value : x) {
      if (Math.abs(value) > least && Math.signum(value) != side) {
        side = Math.signum(value);
        phases++;
      }
    }
    return Math.max(1, phases);
  }

  /** A peak counts if the potential moves by {@code least} both toward it and away from it. */
  private static int turns(double[] x, double least) {
    int turns = 0;
    double direction = 0;
    double extreme = 0;
    for (int t = 0; t <= x.length; t++) {
      double change = (t < x.length ? x[t] : 0) - extreme;
      if (direction * change > 0) {
        extreme += change;
      } else if (Math.abs(change) > least) {
        turns += direction == 0 ? 0 : 1;
        direction = Math.signum(change);
        extreme += change;
      }
    }
    return Math.max(1, turns);
  }
}
