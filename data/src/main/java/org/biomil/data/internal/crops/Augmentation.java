package org.biomil.data.internal.crops;

import java.util.SplittableRandom;
import org.biomil.data.internal.dsp.MeanAndDeviation;

/**
 * Random changes to a training signal that keep its label. Zero switches one off. Noise is measured
 * against each channel's own standard deviation, and its colour is drawn anew each time.
 *
 * @param stretch time is scaled by e^u, with u uniform within this bound
 * @param gain the signal is multiplied by e^u, likewise
 * @param polarity whether each channel is inverted half of the time
 * @param noise the highest level of noise added throughout
 * @param contamination the highest level of a burst of noise that half of the signals get
 */
public record Augmentation(
    double stretch, double gain, boolean polarity, double noise, double contamination) {
  private static final double SHORTEST_BURST = 0.025;
  private static final double LONGEST_BURST = 0.3;
  private static final double LONGEST_CORRELATION = 16;

  /** The changed signal. The arrays of {@code signal} may be overwritten. */
  public float[][] apply(float[][] signal, SplittableRandom random) {
    int length = (int) Math.max(1, Math.round(signal[0].length * factor(stretch, random)));
    double scale = factor(gain, random);
    double steady = noise * random.nextDouble();
    double burst = random.nextBoolean() ? contamination * random.nextDouble() : 0;
    int width =
        (int)
            (length
                * SHORTEST_BURST
                * Math.pow(LONGEST_BURST / SHORTEST_BURST, random.nextDouble()));
    int start = random.nextInt(length - width + 1);
    float[][] changed = new float[signal.length][];
    for (int c = 0; c < signal.length; c++) {
      float[] x = resized(signal[c], length);
      double spread = steady > 0 || burst > 0 ? MeanAndDeviation.of(x).deviation() : 0;
      if (steady > 0) {
        float[] z = coloured(length, random);
        for (int i = 0; i < length; i++) {
          x[i] += (float) (steady * spread) * z[i];
        }
      }
      if (burst > 0) {
        float[] z = coloured(width, random);
        for (int i = 0; i < width; i++) {
          double arch = 4.0 * i * (width - i) / ((double) width * width);
          x[start + i] += (float) (burst * spread * arch * arch) * z[i];
        }
      }
      float signed = (float) (polarity && random.nextBoolean() ? -scale : scale);
      for (int i = 0; i < length; i++) {
        x[i] *= signed;
      }
      changed[c] = x;
    }
    return changed;
  }

  private static double factor(double bound, SplittableRandom random) {
    return Math.exp(bound * random.nextDouble(-1, 1));
  }

  /** Catmull-Rom interpolation, which blunts sharp waves less than a straight line does. */
  private static float[] resized(float[] x, int length) {
    if (length == x.length) {
      return x;
    }
    float[] y = new float[length];
    int last = x.length - 1;
    double step = last / Math.max(1.0, length - 1);
    for (int i = 0; i < length; i++) {
      int at = Math.min(last, (int) (i * step));
      float t = (float) (i * step - at);
      float a = x[Math.max(0, at - 1)];
      float b = x[at];
      float c = x[Math.min(last, at + 1)];
      float d = x[Math.min(last, at + 2)];
      y[i] = b + 0.5f * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
    }
    return y;
  }

  /** Noise of unit deviation, from white to a slow drift. */
  public static float[] coloured(int length, SplittableRandom random) {
    float follow = (float) Math.pow(LONGEST_CORRELATION, -random.nextDouble());
    float[] z = new float[length];
    float once = 0;
    float twice = 0;
    for (int i = 0; i < length; i++) {
      once += follow * (random.nextFloat() - 0.5f - once);
      twice += follow * (once - twice);
      z[i] = twice;
    }
    float scale =
        (float) (1 / Math.max(MeanAndDeviation.of(z).deviation(), 0.1 * Math.sqrt(follow)));
    for (int i = 0; i < length; i++) {
      z[i] *= scale;
    }
    return z;
  }
}
