package org.biomil.networks.fumi;

import java.util.stream.IntStream;

/**
 * How unlikely one interval between beats is after another: the log of a heavy-tailed density of
 * their ratio. That is enough to settle doubt and too little to overrule a clear beat.
 *
 * @param usual the mean interval in samples; NaN if unknown, which leaves only the ratio to judge
 *     by
 */
record IntervalCost(double usual) {
  /** The bounds of an interval, in samples. */
  static final int SHORTEST = 27;

  static final int LONGEST = 250;

  static final IntervalCost UNINFORMED = new IntervalCost(Double.NaN);

  /** The scale of the log ratio. */
  private static final double CHANGE = 0.2;

  /** The cost of a beat squeezed in between two that are one usual interval apart. */
  private static final double INTRUSION = 6;

  /** The cost of an interval long enough to hide a beat. */
  private static final double OMISSION = 2;

  private static final double[] LOGS =
      IntStream.rangeClosed(0, LONGEST).mapToDouble(Math::log).toArray();

  /** The cost for the rhythm of {@code beats}, of which there are at least two. */
  static IntervalCost after(int[] beats) {
    return new IntervalCost((double) (beats[beats.length - 1] - beats[0]) / (beats.length - 1));
  }

  double of(int previous, int interval) {
    double jump = Math.abs(LOGS[interval] - LOGS[previous]) / CHANGE;
    double pair = (previous + interval) / usual;
    boolean compensatoryPause = previous < 0.85 * usual && Math.abs(pair - 2) < 0.3;
    boolean afterPause = previous > usual && previous < 1.6 * usual;
    if (compensatoryPause) {
      jump = Math.min(jump, 0.5);
    } else if (afterPause) {
      jump = Math.min(jump, 0.3 + Math.abs(LOGS[interval] - LOGS[(int) usual]) / CHANGE);
    }
    return Math.log(1 + jump * jump)
        + (pair < 1.3 ? INTRUSION : 0)
        + (interval > 1.65 * usual ? OMISSION : 0);
  }
}
