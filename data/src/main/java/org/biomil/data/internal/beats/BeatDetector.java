package org.biomil.data.internal.beats;

import java.util.Arrays;

/** Finds the beats of a channel that may hold an ECG or a pulse wave. */
public final class BeatDetector {
  private static final double FLANK_SECONDS = 0.11;
  private static final double ONE_WAY = 0.5;

  private BeatDetector() {}

  /** The sample of each QRS complex or pulse upstroke, ascending. NaN marks a gap. */
  public static int[] detect(float[] signal, double rate) {
    int[] complexes = QrsDetector.detect(signal, rate);
    return returnsToBaseline(signal, complexes, rate)
        ? complexes
        : PulseDetector.detect(signal, rate);
  }

  /** A QRS complex ends near where it began; an upstroke leaves the wave at another level. */
  private static boolean returnsToBaseline(float[] signal, int[] beats, double rate) {
    float[] x = Waves.mean(Waves.bridged(signal), 0.02 * rate);
    int flank = (int) Math.ceil(FLANK_SECONDS * rate);
    double[] steps = new double[beats.length];
    Arrays.setAll(
        steps,
        b -> step(x, Math.max(0, beats[b] - flank), Math.min(x.length - 1, beats[b] + flank)));
    return Waves.median(steps) < ONE_WAY;
  }

  /** The net change over a stretch, as a share of the distance travelled. */
  private static double step(float[] x, int from, int to) {
    double travelled = Double.MIN_NORMAL;
    for (int i = from; i < to; i++) {
      travelled += Math.abs(x[i + 1] - x[i]);
    }
    return Math.abs(x[to] - x[from]) / travelled;
  }
}
