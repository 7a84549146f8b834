package org.biomil.data.internal.ecg;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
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
      int start = strip.aligned(i) - peak;
      float baseline = baseline(lead, strip.aligned(i), strip.rate);
      double weight = weights.applyAsDouble(i);
      for (int t = Math.max(0, -start); t < Math.min(width, lead.length - start); t++) {
        cuts[i][t] = lead[start + t] - baseline;
        sum[t] += weight * cuts[i][t];
        total[t] += weight;
      }
    }
    float[] mean = new float[width];
    for (int t = 0; t < width; t++) {
      mean[t] = total[t] > 0 ? (float) (sum[t] / total[t]) : 0;
    }
    height = range(QrsComplexes.shape(mean, peak, strip.rate));
    int reach = (int) Math.min(peak, QRS_REACH_SECONDS * strip.rate);
    DoubleSummaryStatistics complex =
        IntStream.rangeClosed(peak - reach, peak + reach)
            .mapToDouble(t -> mean[t])
            .summaryStatistics();
    pointsDown = complex.getMin() + complex.getMax() < 0;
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
