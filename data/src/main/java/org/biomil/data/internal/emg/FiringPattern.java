package org.biomil.data.internal.emg;

import java.util.Arrays;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * The rhythm of a train, estimated so that missed and false firings do not bias it.
 *
 * @param interval the mean time between consecutive firings, in seconds
 * @param variation their coefficient of variation
 * @param steady the share of intervals that are near the mean
 * @param early the share of intervals under half of the mean, which one unit hardly makes
 * @param count the number of firings
 */
record FiringPattern(double interval, double variation, double steady, double early, int count) {
  /** Fewer firings show no rhythm and give a noisy template. */
  static final int FEWEST = 10;

  private static final double SHORTEST_INTERVAL = 0.025;
  private static final double LONGEST_INTERVAL = 0.4;
  private static final double NEAR = 1.45;
  private static final double MOST_EARLY = 0.15;
  private static final double LEAST_STEADY = 0.45;

  /** A stimulator or other machine keeps time better than this; no motor neuron does. */
  private static final double LEAST_VARIATION = 0.005;

  /** The pattern of {@code times}, which are samples in rising order. */
  static FiringPattern of(double[] times) {
    if (times.length < 2) {
      return new FiringPattern(LONGEST_INTERVAL, 0, 0, 0, times.length);
    }
    double[] intervals = new double[times.length - 1];
    Arrays.setAll(intervals, i -> (times[i + 1] - times[i]) / NeedleSignal.RATE);
    Arrays.sort(intervals);
    double mode = SignalMath.median(densest(intervals));
    double[] near =
        Arrays.stream(intervals).filter(v -> v >= mode / 1.7 && v <= mode * 1.6).toArray();
    double mean = Arrays.stream(near).average().orElse(mode);
    double variance = Arrays.stream(near).map(v -> (v - mean) * (v - mean)).average().orElse(0);
    double all = intervals.length;
    return new FiringPattern(
        mean,
        Math.sqrt(variance) / mean,
        Arrays.stream(intervals).filter(v -> v > mean / NEAR && v < mean * NEAR).count() / all,
        Arrays.stream(intervals).filter(v -> v < mean / 2).count() / all,
        times.length);
  }

  /** The longest run of {@code sorted} that lies within a fixed ratio. */
  private static double[] densest(double[] sorted) {
    int bestFrom = 0;
    int bestTo = 0;
    for (int from = 0, to = 0; from < sorted.length; from++) {
      while (to < sorted.length && sorted[to] <= 1.6 * sorted[from]) {
        to++;
      }
      if (to - from > bestTo - bestFrom) {
        bestFrom = from;
        bestTo = to;
      }
    }
    return Arrays.copyOfRange(sorted, bestFrom, bestTo);
  }

  /** Whether one motor unit under voluntary drive could fire so. */
  boolean isPlausible() {
    // Random times look steady by chance in a short train.
    double chance = 0.3 + 1.3 / Math.sqrt(count);
    return count >= FEWEST
        && interval >= SHORTEST_INTERVAL
        && interval <= LONGEST_INTERVAL
        && variation >= LEAST_VARIATION
        && steady >= Math.max(LEAST_STEADY, chance)
        && early <= MOST_EARLY;
  }

  /** The log density, per second, of the time from one found firing to the next. */
  double logDensity(double seconds) {
    double spread = Math.max(0.12, 1.15 * variation);
    double ratio = seconds / interval;
    double single = 0.9 * logNormal(ratio, spread);
    double oneMissed = 0.06 * logNormal(ratio / 2, spread / Math.sqrt(2)) / 2;
    double other = ratio < 0.5 ? 0.0005 : 0.015;
    return Math.log((single + oneMissed + other) / interval);
  }

  private static double logNormal(double ratio, double spread) {
    double z = Math.log(ratio) / spread;
    return Math.exp(-z * z / 2) / (ratio * spread * Math.sqrt(2 * Math.PI));
  }
}
