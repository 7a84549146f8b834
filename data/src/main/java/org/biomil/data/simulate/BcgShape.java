package org.biomil.data.simulate;

import java.util.Random;

/**
 * The H to O waves of a ballistocardiogram as Gaussian lobes, and the mattress's ringing after
 * them.
 *
 * @param centres seconds from the J wave
 * @param ringing the height of the ringing, which has {@code frequency} Hz
 */
record BcgShape(
    double[] centres, double[] heights, double width, double ringing, double frequency) {
  private static final double[] CENTRES = {-0.16, -0.08, 0, 0.09, 0.18, 0.27, 0.35, 0.43};
  private static final double[] HEIGHTS = {0.4, -0.7, 1, -0.8, 0.45, -0.4, 0.5, -0.35};
  private static final double RINGING_SECONDS = 0.22;

  /** A subject's own shape. */
  static BcgShape draw(Random random) {
    double stretch = random.nextDouble(0.8, 1.25);
    double[] centres = new double[CENTRES.length];
    for (int w = 0; w < centres.length; w++) {
      centres[w] = stretch * CENTRES[w];
    }
    return new BcgShape(
            centres,
            HEIGHTS,
            0.028 * stretch,
            random.nextDouble(0.1, 0.45),
            random.nextDouble(4, 7))
        .varied(random, 0.3);
  }

  /** A related shape, whose heights differ by about the share {@code amount}. */
  BcgShape varied(Random random, double amount) {
    double[] c = centres.clone();
    double[] h = heights.clone();
    for (int w = 0; w < c.length; w++) {
      c[w] += 0.03 * amount * random.nextGaussian();
      h[w] *= Math.exp(amount * random.nextGaussian());
    }
    double tuning = Math.exp(0.4 * amount * random.nextGaussian());
    return new BcgShape(c, h, width, ringing, frequency * tuning);
  }

  /** Adds one beat, with its J wave at {@code time}, to {@code signal}. */
  void addTo(double[] signal, double rate, double time, double gain) {
    int end = Math.min(signal.length, (int) ((time + 1) * rate));
    for (int i = Math.max(0, (int) ((time - 0.35) * rate)); i < end; i++) {
      double t = i / rate - time;
      double value =
          t < 0
              ? 0
              : -ringing * Math.exp(-t / RINGING_SECONDS) * Math.sin(2 * Math.PI * frequency * t);
      for (int w = 0; w < centres.length; w++) {
        double z = (t - centres[w]) / width;
        value += Math.abs(z) < 5 ? heights[w] * Math.exp(-0.5 * z * z) : 0;
      }
      signal[i] += gain * value;
    }
  }
}
