package org.biomil.data.internal.beats;

import org.biomil.data.internal.dsp.SignalMath;

/**
 * Finds QRS complexes, narrow or wide, in one ECG lead of any rate, polarity and amplitude, from a
 * strip of a few seconds upwards. It picks peaks of the lead's energy between about 6 and 18 Hz.
 */
public final class QrsDetector {
  private static final double LOW_PASS_SECONDS = 0.018;
  private static final double HIGH_PASS_SECONDS = 0.08;
  private static final double QRS_SECONDS = 0.1;
  private static final double T_WAVE_SECONDS = 0.38;

  private QrsDetector() {}

  /**
   * The sample of each complex's largest deflection, ascending.
   *
   * @param ecg raw or filtered samples; NaN marks a gap
   * @param rate samples per second
   */
  public static int[] detect(float[] ecg, double rate) {
    float[] band = SignalMath.smooth(SignalMath.bridged(ecg), LOW_PASS_SECONDS * rate);
    float[] slow = SignalMath.smooth(band, Math.max(2, HIGH_PASS_SECONDS * rate));
    for (int i = 0; i < band.length; i++) {
      band[i] -= slow[i];
    }
    int[] beats =
        new BeatPicker(SignalMath.rms(band, QRS_SECONDS * rate), rate, T_WAVE_SECONDS).pick();
    int reach = (int) (0.6 * QRS_SECONDS * rate);
    double lean = 0;
    for (int beat : beats) {
      lean += Math.signum(band[deflection(band, beat, reach, 0)]);
    }
    // Where R and S are about as tall, favouring the usual one keeps the mark from hopping.
    double bias = 0.2 * Math.signum(lean + 0.5);
    for (int i = 0; i < beats.length; i++) {
      beats[i] = deflection(band, beats[i], reach, bias);
    }
    return beats;
  }

  private static int deflection(float[] band, int centre, int reach, double bias) {
    int best = centre;
    for (int i = Math.max(0, centre - reach); i <= Math.min(band.length - 1, centre + reach); i++) {
      if (Math.abs(band[i]) + bias * band[i] > Math.abs(band[best]) + bias * band[best]) {
        best = i;
      }
    }
    return best;
  }
}
