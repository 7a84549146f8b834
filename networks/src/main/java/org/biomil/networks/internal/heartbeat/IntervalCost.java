package org.biomil.networks.internal.heartbeat;

import java.util.stream.IntStream;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * How unlikely one interval between beats is after another: the log of a heavy-tailed density of
 * their ratio. That is enough to settle doubt and too little to overrule a clear beat.
 *
 * @param usual the usual interval in ticks; NaN if unknown, which leaves only the ratio to judge by
 * @param change the scale of the log ratio
 * @param logCentre the log of the interval that all are drawn towards
 * @param pull how strongly they are
 * @param pause the most that the pause after a premature beat counts, in units of {@code change}
 */
public record IntervalCost(
    double usual, double change, double logCentre, double pull, double pause) {
  /** The bounds of an interval, in ticks. */
  public static final int SHORTEST = 27;

  public static final int LONGEST = 250;

  static final IntervalCost UNINFORMED = new IntervalCost(Double.NaN);

  /** The scale of the log ratio in an irregular rhythm. */
  private static final double WIDE_CHANGE = 0.2;

  private static final double NARROW_CHANGE = 0.07;
  private static final double FIRST_CHANGE = 0.1;

  /** The scale of an interval's log ratio to the centre. */
  private static final double RANGE = 0.25;

  /** The pull in a steady rhythm. It weakens as the rhythm grows irregular. */
  private static final double PULL = 1.5;

  private static final double PAUSE = 2;
  private static final double ORIGINAL_PAUSE = 0.5;

  /** The cost of a beat squeezed in between two that are one usual interval apart. */
  private static final double INTRUSION = 6;

  /** The cost of an interval long enough to hide a beat. */
  private static final double OMISSION = 2;

  private static final double[] LOGS =
      IntStream.rangeClosed(0, LONGEST).mapToDouble(Math::log).toArray();

  /** The cost of any rhythm, with no pull. */
  IntervalCost(double usual) {
    this(usual, WIDE_CHANGE, 0, 0, ORIGINAL_PAUSE);
  }

  /** The cost before any beat is known, which leans towards the {@code interval} of training. */
  static IntervalCost near(double interval) {
    return new IntervalCost(Double.NaN, FIRST_CHANGE, Math.log(interval), PULL, PAUSE);
  }

  /** The cost for the pace and steadiness of {@code beats}, of which there are at least three. */
  static IntervalCost after(int[] beats) {
    double[] gaps = EvidenceCurves.intervals(beats);
    double usual = SignalMath.median(gaps);
    double change =
        2
            * SignalMath.median(
                IntStream.range(1, gaps.length)
                    .mapToDouble(i -> Math.abs(Math.log(gaps[i] / gaps[i - 1])))
                    .toArray());
    double scale = Math.max(NARROW_CHANGE, Math.min(WIDE_CHANGE, change));
    return new IntervalCost(usual, scale, Math.log(usual), PULL * NARROW_CHANGE / scale, PAUSE);
  }

  double of(int previous, int interval) {
    double jump = Math.abs(LOGS[interval] - LOGS[previous]) / change;
    double pair = (previous + interval) / usual;
    boolean compensatoryPause = previous < 0.85 * usual && Math.abs(pair - 2) < 0.3;
    boolean afterPause = previous > usual && previous < 1.6 * usual;
    if (compensatoryPause) {
      jump = Math.min(jump, pause);
    } else if (afterPause) {
      jump = Math.min(jump, 0.3 + Math.abs(LOGS[interval] - LOGS[(int) usual]) / change);
    }
    double off = (LOGS[interval] - logCentre) / RANGE;
    return Math.log(1 + jump * jump)
        + (pull > 0 ? pull * Math.log(1 + off * off) : 0)
        + (pair < 1.3 ? INTRUSION : 0)
        + (interval > 1.65 * usual ? OMISSION : 0);
  }
}
