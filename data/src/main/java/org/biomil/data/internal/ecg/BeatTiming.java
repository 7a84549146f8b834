package org.biomil.data.internal.ecg;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * The RR intervals around each beat, as numbers of order 1. A short interval is charged only to the
 * beat that ends it and a long one only to the beat that starts it. Otherwise the neighbours of a
 * premature beat would give it away as well as it does, and a network could mark them instead.
 */
public final class BeatTiming {
  /** How many numbers each beat has. */
  public static final int COUNT = 9;

  /** How many of them, the first ones, say little of who the patient is. */
  public static final int RELATIVE = 6;

  private static final int PAUSE = 1;
  private static final int SUDDENNESS = 2;
  private static final int IRREGULARITY = 3;
  private static final int MEAN = 6;
  private static final int OWN = 7;

  private static final int NEIGHBOURS = 8;
  private static final int PATTERN_LENGTH = 3;
  private static final double RESTING_SECONDS = 0.8;
  private static final double SHORTEST_SECONDS = 0.1;
  private static final double LIMIT = 3;

  private BeatTiming() {}

  /**
   * {@code [number][beat]} for one or more beats at these seconds: how early it is against the mean
   * interval nearby, the pause after it, how early it is against the previous interval, the
   * rhythm's irregularity, whether it is the first or the last, the mean and its own interval, and
   * the usual change between intervals. Silence at an end of the {@code duration} counts as a
   * pause.
   */
  static float[][] of(double[] times, double duration) {
    int n = times.length;
    float[][] timing = new float[COUNT][n];
    double[] logs = new double[n - 1];
    Arrays.setAll(logs, i -> logInterval(times, i, i + 1));
    double[] novelties = novelties(logs, PATTERN_LENGTH);
    double[] changes = novelties(logs, 1);
    for (int i = 0; i < n; i++) {
      int from = Math.max(0, i - NEIGHBOURS);
      int to = Math.min(n - 1, i + NEIGHBOURS);
      double mean =
          n < 3 ? Math.log(Math.max(SHORTEST_SECONDS, duration / n)) : logInterval(times, from, to);
      double after = i < n - 1 ? times[i + 1] - times[i] : duration - times[i];
      double gap = Math.max(SHORTEST_SECONDS, Math.max(after, i == 0 ? times[0] : 0));
      double early = i > 0 ? Math.min(0, logs[i - 1] - mean) : 0;
      double[] numbers = {
        saturate(early),
        saturate(Math.max(0, Math.log(gap) - mean)),
        i > 1 ? saturate(Math.min(0, logs[i - 1] - logs[i - 2])) : 0,
        n < 3 ? 0 : 1.5 * Math.log(0.4 + 40 * SignalMath.quantile(novelties, from, to - 1, 0.5)),
        i == 0 ? 1 : 0,
        i == n - 1 ? 1 : 0,
        2 * (mean - Math.log(RESTING_SECONDS)),
        2 * (mean + early - Math.log(RESTING_SECONDS)),
        n < 3 ? 0 : Math.log(0.2 + 20 * SignalMath.quantile(changes, from, to - 1, 0.5))
      };
      for (int m = 0; m < COUNT; m++) {
        timing[m][i] = (float) Math.max(-LIMIT, Math.min(LIMIT, numbers[m]));
      }
    }
    return timing;
  }

  private static double logInterval(double[] times, int from, int to) {
    return Math.log(Math.max(SHORTEST_SECONDS, (times[to] - times[from]) / (to - from)));
  }

  /** Beyond a ratio of about two, more says nothing more. */
  private static double saturate(double logRatio) {
    return 1.3 * Math.tanh(3 * logRatio);
  }

  /**
   * How far each interval but the first is from the likest of the few before it. Ectopic patterns
   * such as bigeminy repeat their intervals; fibrillation does not.
   */
  private static double[] novelties(double[] logs, int few) {
    double[] novelties = new double[Math.max(0, logs.length - 1)];
    for (int k = 1; k < logs.length; k++) {
      double least = Double.POSITIVE_INFINITY;
      for (int lag = 1; lag <= Math.min(k, few); lag++) {
        least = Math.min(least, Math.abs(logs[k] - logs[k - lag]));
      }
      novelties[k - 1] = least;
    }
    return novelties;
  }

  /** Makes every interval {@code exp(logFactor)} times as long. */
  public static void slow(float[][] timing, double logFactor) {
    for (int m : new int[] {MEAN, OWN}) {
      for (int i = 0; i < timing[m].length; i++) {
        timing[m][i] += (float) (2 * logFactor);
      }
    }
  }

  /** Hides, each half of the time, the two signs that beats inside a run lack. */
  public static void asInRun(float[][] timing, SplittableRandom random) {
    for (int m : new int[] {PAUSE, SUDDENNESS}) {
      if (random.nextBoolean()) {
        Arrays.fill(timing[m], 0);
      }
    }
  }

  /** Puts an ordinary rhythm in place of the true one, so that shape alone must decide. */
  public static void hide(float[][] timing) {
    for (int m = 0; m < COUNT; m++) {
      if (m <= IRREGULARITY || m >= RELATIVE) {
        Arrays.fill(timing[m], 0);
      }
    }
  }
}
