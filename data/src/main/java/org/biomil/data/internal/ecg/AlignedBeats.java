package org.biomil.data.internal.ecg;

import java.util.function.IntToDoubleFunction;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * One lead of a strip, cut into aligned beats with their baselines removed, in units of the height
 * of the typical beat. Samples outside the signal are zero.
 */
final class AlignedBeats {
  private static final double BASELINE_SECONDS = 1;
  private static final int BASELINE_PROBES = 25;
  private static final double QRS_REACH_SECONDS = 0.064;

  /** The position of the peak in each cut. */
  final int peak;

  /** {@code [beat][sample]}. */
  final float[][] cuts;

  /** For each beat, the mean typical beat, zero where the beat lies outside the signal. */
  final float[][] typical;

  /** The typical beat's height from trough to peak, in the lead's units. */
  final double height;

  /** Whether the typical complex reaches further down than up. */
  final boolean pointsDown;

  /**
   * Cuts {@code width} samples for each beat, of which {@code peak} come before it. The typical
   * beat is their mean under {@code weights}.
   */
  AlignedBeats(float[] lead, BeatStrip strip, int peak, int width, IntToDoubleFunction weights) {
    this.peak = peak;
    int n = strip.beats.length;
    cuts = new float[n][width];
    typical = new float[n][width];
    double[] sum = new double[width];
    double[] total = new double[width];
    for (int i = 0; i < n; i++) {
      int centre = strip.aligned(i);
      cut(lead, centre - peak, baseline(lead, centre, strip.rate), cuts[i]);
      accumulate(
          cuts[i],
          Math.max(0, peak - centre),
          Math.min(width, lead.length - centre + peak),
          weights.applyAsDouble(i),
          sum,
          total);
    }
    float[] mean = new float[width];
    for (int t = 0; t < width; t++) {
      mean[t] = total[t] > 0 ? (float) (sum[t] / total[t]) : 0;
    }
    height = range(QrsComplexes.shape(mean, peak, strip.rate));
    int reach = (int) Math.min(peak, QRS_REACH_SECONDS * strip.rate);
    pointsDown = pointsDown(mean, peak - reach, peak + reach);
    float scale = height > Float.MIN_NORMAL ? (float) (1 / height) : 0;
    for (int i = 0; i < n; i++) {
      int start = strip.aligned(i) - peak;
      int from = Math.max(0, -start);
      int to = Math.min(width, lead.length - start);
      scale(cuts[i], from, to, scale, cuts[i]);
      scale(mean, from, to, scale, typical[i]);
    }
  }

  private static void cut(float[] lead, int start, float baseline, float[] cut) {
    for (int t = Math.max(0, -start), end = Math.min(cut.length, lead.length - start);
        t < end;
        t++) {
      cut[t] = lead[start + t] - baseline;
    }
  }

  private static void accumulate(
      float[] cut, int from, int to, double weight, double[] sum, double[] total) {
    for (int t = from; t < to; t++) {
      sum[t] += weight * cut[t];
      total[t] += weight;
    }
  }

  private static void scale(float[] x, int from, int to, float factor, float[] y) {
    for (int t = from; t < to; t++) {
      y[t] = x[t] * factor;
    }
  }

  private static boolean pointsDown(float[] x, int first, int last) {
    double low = x[first];
    double high = x[first];
    for (int t = first; t <= last; t++) {
      low = Math.min(low, x[t]);
      high = Math.max(high, x[t]);
    }
    return low + high < 0;
  }

  private static float baseline(float[] lead, int peak, double rate) {
    double step = BASELINE_SECONDS * rate / BASELINE_PROBES;
    double[] probes = new double[BASELINE_PROBES];
    for (int k = 0; k < BASELINE_PROBES; k++) {
      int at = peak + (int) ((k - 0.4 * BASELINE_PROBES) * step);
      probes[k] = lead[Math.max(0, Math.min(lead.length - 1, at))];
    }
    return (float) SignalMath.median(probes);
  }

  private static double range(float[] x) {
    float low = 0;
    float high = 0;
    for (float value : x) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    return high - low;
  }
}
