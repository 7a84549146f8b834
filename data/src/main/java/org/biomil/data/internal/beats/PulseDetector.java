package org.biomil.data.internal.beats;

import org.biomil.data.internal.dsp.SignalMath;

/**
 * Finds the beats of a pulse wave, such as a photoplethysmogram or an arterial pressure, at the
 * steepest point of each upstroke. The upstroke is the steeper flank, whichever way it points.
 */
public final class PulseDetector {
  private static final double SMOOTHING_SECONDS = 0.06;
  private static final double DICROTIC_SECONDS = 0.42;

  private PulseDetector() {}

  /**
   * The sample of each upstroke, ascending.
   *
   * @param pulse raw or filtered samples; NaN marks a gap
   * @param rate samples per second
   */
  public static int[] detect(float[] pulse, double rate) {
    float[] smooth = SignalMath.smooth(SignalMath.bridged(pulse), SMOOTHING_SECONDS * rate);
    float[] slope = new float[smooth.length];
    for (int i = 1; i < slope.length - 1; i++) {
      slope[i] = smooth[i + 1] - smooth[i - 1];
    }
    float sign = polarity(slope, (int) Math.ceil(2 * rate));
    for (int i = 0; i < slope.length; i++) {
      slope[i] = Math.max(0, sign * slope[i]);
    }
    return new BeatPicker(slope, rate, DICROTIC_SECONDS).pick();
  }

  /** Each block votes by the skew of its slopes, so that one artefact cannot decide. */
  private static float polarity(float[] slope, int block) {
    double votes = 0;
    for (int from = 0; from < slope.length; from += block) {
      double skew = 0;
      for (int i = from; i < Math.min(slope.length, from + block); i++) {
        skew += (double) slope[i] * slope[i] * slope[i];
      }
      votes += Math.signum(skew);
    }
    return votes < 0 ? -1 : 1;
  }
}
