package org.biomil.data.internal.ecg;

import java.util.Arrays;
import org.biomil.data.internal.beats.Waves;

/**
 * One lead of a strip, cut into aligned beats with their baselines removed, in units of the height
 * of the typical beat. Samples outside the signal are zero.
 */
final class Beats {
  private static final double BASELINE_SECONDS = 1;
  private static final int BASELINE_PROBES = 25;

  /** The position of the peak in each cut. */
  final int peak;

  /** {@code [beat][sample]}. */
  final float[][] cuts;

  /** For each beat, the mean typical beat, zero where the beat lies outside the signal. */
  final float[][] typical;

  /** The typical beat's height from trough to peak, in the lead's units. */
  final double height;

  /** Cuts {@code width} samples for each beat, of which {@code peak} come before it. */
  Beats(float[] lead, Strip strip, int peak, int width) {
    this.peak = peak;
    int n = strip.beats.length;
    cuts = new float[n][width];
    typical = new float[n][width];
    double[] sum = new double[width];
    double[] weights = new double[width];
    for (int i = 0; i < n; i++) {
      int start = strip.aligned(i) - peak;
      float baseline = baseline(lead, strip.aligned(i), strip.rate);
      double weight = strip.weight(i);
      for (int t = Math.max(0, -start); t < Math.min(width, lead.length - start); t++) {
        cuts[i][t] = lead[start + t] - baseline;
        sum[t] += weight * cuts[i][t];
        weights[t] += weight;
      }
    }
    float[] mean = new float[width];
    for (int t = 0; t < width; t++) {
      mean[t] = weights[t] > 0 ? (float) (sum[t] / weights[t]) : 0;
    }
    height = range(Complexes.shape(mean, peak, strip.rate));
    float scale = height > Float.MIN_NORMAL ? (float) (1 / height) : 0;
    for (int i = 0; i < n; i++) {
      int start = strip.aligned(i) - peak;
      for (int t = Math.max(0, -start); t < Math.min(width, lead.length - start); t++) {
        cuts[i][t] *= scale;
        typical[i][t] = mean[t] * scale;
      }
    }
  }

  private static float baseline(float[] lead, int peak, double rate) {
    double step = BASELINE_SECONDS * rate / BASELINE_PROBES;
    double[] probes = new double[BASELINE_PROBES];
    Arrays.setAll(
        probes,
        k ->
            lead[
                Math.max(
                    0,
                    Math.min(lead.length - 1, peak + (int) ((k - 0.4 * BASELINE_PROBES) * step)))]);
    return (float) Waves.median(probes);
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
