package org.biomil.networks.internal.kernels;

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

  /** Whether the whole signal is zero. */
  public boolean isEmpty() {
    return from >= to;
  }
}
