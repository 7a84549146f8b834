package org.biomil.networks.rocket;

import java.util.ArrayList;
import java.util.List;

/**
 * One level of a channel's low-pass pyramid. Each level has half the bandwidth of the one before
 * and, from the third on, half the samples, so that all levels together cost little more than one.
 *
 * @param padded the samples, between {@link #MARGIN} mirrored ones on each side
 */
record PyramidLevel(int level, float[] padded) {
  /** How far a filter may reach past either end. */
  static final int MARGIN = 64;

  /** The levels that are kept at the full rate after the first. */
  private static final int OVERSAMPLED = 2;

  /** The first {@code count} levels of {@code signal}. */
  static List<PyramidLevel> pyramid(float[] signal, int count) {
    List<PyramidLevel> levels = new ArrayList<>(List.of(of(0, signal)));
    while (levels.size() < count) {
      levels.add(levels.get(levels.size() - 1).next());
    }
    return levels;
  }

  /** The stored samples to half a cycle of the highest frequency of {@code level}. */
  static int spacing(int level) {
    return 1 << Math.min(level, OVERSAMPLED);
  }

  /** The number of samples without the margins. */
  int length() {
    return padded.length - 2 * MARGIN;
  }

  /** The steepness of the signal at each sample: its envelope, once smoothed. */
  float[] steepness() {
    float[] steepness = new float[length()];
    for (int i = 0; i < steepness.length; i++) {
      steepness[i] = Math.abs(padded[MARGIN + i + 1] - padded[MARGIN + i - 1]);
    }
    return steepness;
  }

  /** Where in {@link #padded} the k-th of {@code count} evenly spread places lies. */
  int place(int k, int count) {
    return MARGIN + (int) ((2L * k + 1) * length() / (2L * count));
  }

  /** Smooths with the binomial filter 1 4 6 4 1. */
  private PyramidLevel next() {
    int gap = spacing(level);
    int step = level < OVERSAMPLED ? 1 : 2;
    float[] x = padded;
    float[] smooth = new float[(length() + step - 1) / step];
    for (int i = 0, at = MARGIN; i < smooth.length; i++, at += step) {
      smooth[i] =
          (x[at - 2 * gap] + x[at + 2 * gap] + 4 * (x[at - gap] + x[at + gap]) + 6 * x[at]) / 16;
    }
    return of(level + 1, smooth);
  }

  private static PyramidLevel of(int level, float[] signal) {
    int last = signal.length - 1;
    float[] padded = new float[signal.length + 2 * MARGIN];
    System.arraycopy(signal, 0, padded, MARGIN, signal.length);
    for (int i = 1; i <= MARGIN; i++) {
      padded[MARGIN - i] = signal[Math.min(i, last)];
      padded[MARGIN + last + i] = signal[Math.max(last - i, 0)];
    }
    return new PyramidLevel(level, padded);
  }
}
