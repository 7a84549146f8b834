package org.biomil.networks.internal.heartbeat;

import java.util.Arrays;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * The best sequence of beats among the peaks of an evidence curve, by dynamic programming over
 * pairs of successive beats. A beat earns its evidence above a threshold, and each interval has an
 * {@link IntervalCost}.
 */
final class BeatSequence {

  /** The cost of a pause longer than an interval can be. */
  private static final double BREAK = 6;

  /** The cost of an interval that follows no other. */
  private static final double FIRST_INTERVAL = 0.7;

  /** Evidence far above a usual beat's is as likely an artefact, so it earns little more. */
  private static final double CAP = 1.3;

  private final IntervalCost cost;
  private final int[] peaks;
  private final double[] rewards;

  /** By j and b, the best total that ends with beats j - b and j; b is 0 if j begins a run. */
  private final double[][] totals;

  private final int[][] backs;

  private BeatSequence(float[] evidence, double threshold, double weight, IntervalCost cost) {
    this.cost = cost;

    peaks =
        Arrays.stream(SignalMath.peaks(evidence, 5))
            .filter(p -> evidence[p] > 0.3 * threshold)
            .toArray();

    rewards =
        Arrays.stream(peaks)
            .mapToDouble(p -> weight * (Math.min(evidence[p], CAP + 0.1 * evidence[p]) - threshold))
            .toArray();
    totals = new double[peaks.length][];
    backs = new int[peaks.length][];
  }

  /**
   * The samples of the beats.
   *
   * @param evidence about 1 at a usual beat
   * @param weight what a unit of evidence is worth against irregularity
   */
  static int[] choose(float[] evidence, double threshold, double weight, IntervalCost cost) {
    return new BeatSequence(evidence, threshold, weight, cost).solve();
  }

  private int[] solve() {
    for (int j = 0; j < peaks.length; j++) {
      int reach = 0;
      while (reach < j && peaks[j] - peaks[j - reach - 1] <= IntervalCost.LONGEST) {
        reach++;
      }
      totals[j] = new double[reach + 1];
      backs[j] = new int[reach + 1];
      begin(j, j - reach);
      for (int b = 1; b <= reach; b++) {
        extend(j, b);
      }
    }
    return trace();
  }

  /** Beat j starts the sequence, or starts again after a pause. */
  private void begin(int j, int earlier) {
    totals[j][0] = rewards[j];
    backs[j][0] = -1;
    for (int i = 0; i < earlier; i++) {
      double total = totals[i][best(i)] - BREAK + rewards[j];
      if (total > totals[j][0]) {
        totals[j][0] = total;
        backs[j][0] = i;
      }
    }
  }

  private void extend(int j, int b) {
    int i = j - b;
    int interval = peaks[j] - peaks[i];
    totals[j][b] = Double.NEGATIVE_INFINITY;
    for (int a = 0; a < totals[i].length && interval >= IntervalCost.SHORTEST; a++) {
      double total = totals[i][a] + rewards[j];
      if (total > totals[j][b]) {
        total -= a == 0 ? FIRST_INTERVAL : cost.of(peaks[i] - peaks[i - a], interval);
        if (total > totals[j][b]) {
          totals[j][b] = total;
          backs[j][b] = a;
        }
      }
    }
  }

  private int best(int j) {
    int best = 0;
    for (int b = 1; b < totals[j].length; b++) {
      best = totals[j][b] > totals[j][best] ? b : best;
    }
    return best;
  }

  private int[] trace() {
    int j = -1;
    for (int i = 0; i < peaks.length; i++) {
      j = j < 0 || totals[i][best(i)] > totals[j][best(j)] ? i : j;
    }
    int[] beats = new int[peaks.length];
    int first = beats.length;
    int b = j < 0 ? 0 : best(j);
    while (j >= 0) {
      beats[--first] = peaks[j];
      int back = backs[j][b];
      j = b == 0 ? back : j - b;
      b = b == 0 && j >= 0 ? best(j) : back;
    }
    return Arrays.copyOfRange(beats, first, beats.length);
  }
}
