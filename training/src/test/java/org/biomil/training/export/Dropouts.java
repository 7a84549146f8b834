package org.biomil.training.export;

import java.util.Arrays;
import java.util.Random;

/** Spoils signals in every way that the check for unusable signal knows. */
final class Dropouts {
  private Dropouts() {}

  /** {@code signal} with a few stretches overwritten, most of them in every channel. */
  static double[][] spoil(double[][] signal, double rate, Random random) {
    int length = signal[0].length;
    for (int left = random.nextInt(1, 4); left > 0; left--) {
      int from = random.nextInt(-length / 8, length);
      int to = Math.min(length, from + (int) (rate * 6 * Math.pow(random.nextDouble(), 2)) + 1);
      int kind = random.nextInt(6);
      for (double[] channel : signal) {
        int shift = random.nextInt(8) == 0 ? length : random.nextInt(3);
        for (int t = Math.max(0, from + shift); t < to; t++) {
          channel[t] =
              switch (kind) {
                case 0 -> Double.NaN;
                case 1 -> 0.5;
                case 2 -> random.nextInt(30) == 0 ? channel[t] : t / 9 % 2 == 0 ? 12 : -12;
                case 3 -> random.nextInt(4) == 0 ? channel[t] : Double.NaN;
                case 4 -> random.nextInt(20) == 0 ? Double.POSITIVE_INFINITY : channel[t];
                default -> t % 70 == 0 ? 1 : Double.NaN;
              };
        }
      }
    }
    return signal;
  }

  /** Two channels that switch between two values. */
  static double[][] twoValued(int length, double low, double high) {
    double[] channel = new double[length];
    Arrays.setAll(channel, t -> t / 7 % 2 == 0 ? low : high);
    return new double[][] {channel, channel.clone()};
  }
}
