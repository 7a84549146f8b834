package org.biomil.data.internal.beats;

import java.util.Arrays;
import org.biomil.data.internal.dsp.SignalMath;

/** Finds the beats of a channel that may hold an ECG or a pulse wave. */
public final class BeatDetector {
  private static final double FLANK_SECONDS = 0.12;
  private static final double SLOPE_SECONDS = 0.02;
  private static final double SLOWEST_QRS_SECONDS = 0.05;

  private BeatDetector() {}

  /** The sample of each QRS complex or pulse upstroke, ascending. NaN marks a gap. */
  public static int[] detect(float[] signal, double rate) {
    int[] complexes = QrsDetector.detect(signal, rate);
    float[] x = SignalMath.mean(SignalMath.bridged(signal), 0.012 * rate);
    double[] rises = Arrays.stream(complexes).mapToDouble(at -> riseTime(x, at, rate)).toArray();
    return SignalMath.median(rises) < SLOWEST_QRS_SECONDS
        ? complexes
        : PulseDetector.detect(signal, rate);
  }

  /** The seconds that a beat's whole swing would take at its steepest slope. */
  private static double riseTime(float[] x, int beat, double rate) {
    int flank = (int) Math.ceil(FLANK_SECONDS * rate);
    int lag = (int) Math.max(1, Math.round(SLOPE_SECONDS * rate));
    double low = x[beat];
    double high = x[beat];
    double steepest = Double.MIN_NORMAL;
    for (int i = Math.max(lag, beat - flank); i <= Math.min(x.length - 1, beat + flank); i++) {
      low = Math.min(low, x[i]);
      high = Math.max(high, x[i]);
      steepest = Math.max(steepest, Math.abs(x[i] - x[i - lag]));
    }
    return (high - low) / steepest * lag / rate;
  }
}
