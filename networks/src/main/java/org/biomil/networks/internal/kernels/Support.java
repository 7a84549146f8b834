package org.biomil.networks.internal.kernels;

import java.util.Arrays;

/** The positions of a signal, {@code from} up to {@code to}, outside which it is zero. */
public record Support(int from, int to) {
  /** The tightest support of a signal. */
  public static Support of(float[] signal, int channels, int length) {
    int from = 0;
    int to = length * channels;
    while (from < to && signal[from] == 0) {
      from++;
    }
    while (from < to && signal[to - 1] == 0) {
      to--;
    }
    return new Support(from / channels, (to + channels - 1) / channels);
  }

  /** Copies {@code length} positions of a signal from {@code start} on, with zeros outside this. */
  void copy(float[] signal, int channels, int start, int length, float[] target) {
    int first = Math.min(length, Math.max(0, from - start));
    int end = Math.max(first, Math.min(length, to - start));
    Arrays.fill(target, 0, first * channels, 0);
    if (end > first) {
      System.arraycopy(
          signal, (start + first) * channels, target, first * channels, (end - first) * channels);
    }
    Arrays.fill(target, end * channels, length * channels, 0);
  }

  /** Whether the whole signal is zero. */
  public boolean isEmpty() {
    return from >= to;
  }
}
