package org.biomil.networks.internal.heartbeat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.biomil.data.internal.dsp.SignalMath;

/** Operations on curves that peak at each beat. */
public final class EvidenceCurves {
  /** Seconds that hold a beat even at 40 a minute. */
  static final double BLOCK_SECONDS = 1.5;

  private EvidenceCurves() {}

  /** The median of the highest values of successive blocks. */
  static double usualPeak(float[] curve, double rate) {
    int samples = (int) (BLOCK_SECONDS * rate);
    double[] tops = new double[Math.max(1, curve.length / samples)];
    for (int i = 0; i < curve.length; i++) {
      int block = Math.min(tops.length - 1, i / samples);
      tops[block] = curve[i] > tops[block] ? curve[i] : tops[block];
    }
    return SignalMath.median(tops);
  }

  /** Rescales in place, so that the median is 0 and a usual beat is 1. */
  static float[] standardised(float[] evidence, double rate) {
    double floor =
        SignalMath.median(
            IntStream.range(0, (evidence.length + 4) / 5)
                .mapToDouble(i -> evidence[5 * i])
                .toArray());
    double range = Math.max(1e-6, usualPeak(evidence, rate) - floor);
    for (int i = 0; i < evidence.length; i++) {
      evidence[i] = (float) ((evidence[i] - floor) / range);
    }
    return evidence;
  }

  static double medianAt(float[] curve, int[] samples) {
    return SignalMath.median(Arrays.stream(samples).mapToDouble(i -> curve[i]).toArray());
  }

  static double rms(float[] curve) {
    double squares = 0;
    for (float value : curve) {
      squares += value * value;
    }
    return Math.sqrt(squares / curve.length);
  }

  /** The sample of the highest value from {@code from} to before {@code to}, cut to the curve. */
  static int highest(float[] curve, int from, int to) {
    int best = Math.max(0, Math.min(curve.length - 1, from));
    for (int i = best + 1; i < Math.min(curve.length, to); i++) {
      best = curve[i] > curve[best] ? i : best;
    }
    return best;
  }

  /** The intervals between {@code beats}. */
  public static double[] intervals(int[] beats) {
    return IntStream.range(1, beats.length).mapToDouble(i -> beats[i] - beats[i - 1]).toArray();
  }
}
