package org.biomil.data.internal.dsp;

import java.util.Arrays;

/** Gabor filters: a sinusoid under a Gaussian window. */
public final class Gabor {
  private Gabor() {}

  /**
   * The {@code 2 * reach + 1} taps, with a gain of about 1 at {@code frequency}. They add up to 0,
   * so a constant gives no response.
   *
   * @param frequency in cycles per sample
   * @param sigma the window's standard deviation in samples
   * @param phase of the cosine at the middle tap, in radians
   */
  public static double[] taps(double frequency, double sigma, int reach, double phase) {
    double[] bell = new double[2 * reach + 1];
    Arrays.setAll(bell, t -> Math.exp(-0.5 * Math.pow((t - reach) / sigma, 2)));
    double[] taps = new double[bell.length];
    Arrays.setAll(taps, t -> bell[t] * Math.cos(2 * Math.PI * frequency * (t - reach) + phase));
    double area = Arrays.stream(bell).sum();
    double level = Arrays.stream(taps).sum() / area;
    Arrays.setAll(taps, t -> 2 * (taps[t] - level * bell[t]) / area);
    return taps;
  }
}
