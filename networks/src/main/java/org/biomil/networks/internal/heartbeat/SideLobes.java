package org.biomil.networks.internal.heartbeat;

import java.util.Arrays;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * Takes out of an evidence curve what clear beats leave on both sides of themselves, such as their
 * diastolic waves. Those would pass for a beat in a long interval, and hide an early one.
 */
final class SideLobes {
  private static final int NEAREST = 15;
  private static final int FARTHEST = 60;
  private static final int FEWEST_BEATS = 6;
  private static final double CLEAR = 0.75;

  /** Beyond this share of the usual interval lies the next beat, not an echo. */
  private static final double REACH = 0.68;

  private SideLobes() {}

  /** Subtracts, around each clear one of {@code beats}, the median curve at the same lag. */
  static void remove(float[] evidence, int[] beats) {
    int[] clear = Arrays.stream(beats).filter(at -> evidence[at] > CLEAR).toArray();
    if (clear.length < FEWEST_BEATS) {
      return;
    }
    double[] gaps = EvidenceCurves.intervals(beats);
    double usual = SignalMath.quantile(gaps, 0, gaps.length, 0.4);
    int after = (int) Math.min(FARTHEST, REACH * usual);
    int before = (int) Math.min(FARTHEST, usual - after - 1);
    float[] original = evidence.clone();
    double[] values = new double[clear.length];
    for (int lag = -before; lag <= after; lag++) {
      if (Math.abs(lag) >= NEAREST) {
        for (int b = 0; b < clear.length; b++) {
          values[b] = original[Math.max(0, Math.min(original.length - 1, clear[b] + lag))];
        }
        float echo = (float) SignalMath.median(values);
        for (int at : clear) {
          if (at + lag >= 0 && at + lag < evidence.length) {
            evidence[at + lag] -= echo;
          }
        }
      }
    }
  }
}
