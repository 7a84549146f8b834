package org.biomil.data.internal.crops;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Ways to lengthen or shorten a signal. Each returns its argument if there is nothing to do. */
public final class Padding {
  private static final float NOISE_HEIGHT = 0.1f;

  private Padding() {}

  /** Eq. 1: the signal followed by its own first {@code count} samples, or all if it has fewer. */
  public static float[][] replicate(float[][] signal, int count) {
    int length = signal[0].length;
    float[][] padded = withZeros(signal, length + Math.min(count, length));
    for (float[] channel : padded) {
      System.arraycopy(channel, 0, channel, length, channel.length - length);
    }
    return padded;
  }

  /** Eq. 2: the signal without its first {@code count} samples. */
  public static float[][] skip(float[][] signal, int count) {
    return count == 0
        ? signal
        : Arrays.stream(signal)
            .map(x -> Arrays.copyOfRange(x, count, x.length))
            .toArray(float[][]::new);
  }

  /** The first {@code length} samples, or all if there are fewer. */
  public static float[][] truncate(float[][] signal, int length) {
    return length >= signal[0].length
        ? signal
        : Arrays.stream(signal).map(x -> Arrays.copyOf(x, length)).toArray(float[][]::new);
  }

  /** The signal followed, up to {@code length}, by noise that is uniform from 0 to 0.1. */
  public static float[][] withNoise(float[][] signal, int length, SplittableRandom random) {
    float[][] padded = withZeros(signal, length);
    for (float[] channel : padded) {
      for (int i = signal[0].length; i < length; i++) {
        channel[i] = NOISE_HEIGHT * random.nextFloat();
      }
    }
    return padded;
  }

  /** The signal followed by zeros up to {@code length}. */
  public static float[][] withZeros(float[][] signal, int length) {
    return length <= signal[0].length
        ? signal
        : Arrays.stream(signal).map(x -> Arrays.copyOf(x, length)).toArray(float[][]::new);
  }
}
