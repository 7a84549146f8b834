package org.biomil.data.internal.dsp;

import java.util.Arrays;

/** Smoothing, peaks and order statistics of samples. None shifts a wave in time. */
public final class SignalMath {
  private static final int SELECTION_ROUNDS = 12;

  private SignalMath() {}

  /** A copy with each gap bridged by a straight line; all zeros if there is no valid sample. */
  public static float[] bridged(float[] x) {
    float[] y = new float[x.length];
    int last = -1;
    for (int i = 0; i < x.length; i++) {
      if (Float.isFinite(x[i])) {
        for (int j = last + 1; j < i; j++) {
          y[j] = last < 0 ? x[i] : x[last] + (x[i] - x[last]) * (j - last) / (i - last);
        }
        y[i] = x[i];
        last = i;
      }
    }
    Arrays.fill(y, last + 1, y.length, last < 0 ? 0 : x[last]);
    return y;
  }

  /** The centred mean over about {@code width} samples; the end values continue outwards. */
  public static float[] mean(float[] x, double width) {
    int n = x.length;
    int half = (int) (width / 2);
    float[] y = new float[n];
    double sum = 0;
    for (int i = -half; i < half && n > 0; i++) {
      sum += x[Math.max(0, Math.min(n - 1, i))];
    }
    double scale = 1.0 / (2 * half + 1);
    float leaving = 0;
    for (int i = 0; i < n; i++) {
      // One addition to the running sum, which each sample has to wait for.
      sum += (double) x[Math.min(n - 1, i + half)] - leaving;
      y[i] = (float) (sum * scale);
      leaving = x[Math.max(0, i - half)];
    }
    return y;
  }

  /** Two passes of {@link #mean}: a low-pass at about 0.32 cycles per {@code width}. */
  public static float[] smooth(float[] x, double width) {
    return mean(mean(x, width), width);
  }

  /** The centred root mean square over about {@code width} samples. */
  public static float[] rms(float[] x, double width) {
    float[] squares = new float[x.length];
    for (int i = 0; i < x.length; i++) {
      squares[i] = x[i] * x[i];
    }
    float[] y = mean(squares, width);
    for (int i = 0; i < y.length; i++) {
      y[i] = (float) Math.sqrt(Math.max(0, y[i]));
    }
    return y;
  }

  /** The positive local maxima that nothing within {@code radius} samples exceeds. */
  public static int[] peaks(float[] x, int radius) {
    int[] peaks = new int[x.length / (radius + 1) + 1];
    int count = 0;
    for (int i = 1; i < x.length - 1; i++) {
      if (x[i] > 0 && x[i] > x[i - 1] && x[i] >= x[i + 1] && dominates(x, i, radius)) {
        peaks[count++] = i;
        i += radius;
      }
    }
    return Arrays.copyOf(peaks, count);
  }

  /** The offset from {@code peak}, within half a sample, of the top of a parabola through it. */
  public static double vertex(float[] x, int peak) {
    if (peak < 1 || peak > x.length - 2) {
      return 0;
    }
    double curvature = 2.0 * x[peak] - x[peak - 1] - x[peak + 1];
    double offset = curvature == 0 ? 0 : 0.5 * (x[peak + 1] - x[peak - 1]) / curvature;
    return Math.max(-0.5, Math.min(0.5, offset));
  }

  /** The value at {@code share} of the sorted range, which is cut to the array; 0 if empty. */
  public static double quantile(double[] x, int from, int to, double share) {
    int start = Math.max(0, from);
    int end = Math.min(x.length, to);
    if (end <= start) {
      return 0;
    }
    return select(Arrays.copyOfRange(x, start, end), (int) (share * (end - start - 1)));
  }

  /** The value that sorting would put at {@code rank}. It reorders x. */
  private static double select(double[] x, int rank) {
    int from = 0;
    int to = x.length;
    // Many equal values, or any that is not finite, are left to the sort.
    for (int rounds = isFinite(x) ? SELECTION_ROUNDS : 0; rounds > 0; rounds--) {
      int split = partition(x, from, to);
      if (split == rank) {
        return x[rank];
      }
      from = split < rank ? split + 1 : from;
      to = split < rank ? to : split;
    }
    Arrays.sort(x, from, to);
    return x[rank];
  }

  /** Puts the middle value between the lower ones and the others, and returns its index. */
  private static int partition(double[] x, int from, int to) {
    int middle = (from + to) >>> 1;
    double pivot = x[middle];
    x[middle] = x[to - 1];
    int split = from;
    for (int i = from; i < to - 1; i++) {
      double value = x[i];
      x[i] = x[split];
      x[split] = value;
      // The sign bit spares a branch that cannot be predicted.
      split += (int) (Double.doubleToRawLongBits(value - pivot) >>> 63);
    }
    x[to - 1] = x[split];
    x[split] = pivot;
    return split;
  }

  private static boolean isFinite(double[] x) {
    for (double value : x) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  /**
   * The lower median, which is one of the values; 0 if {@code x} is empty. Saved models depend on
   * this choice. Figures shown to users take Commons Math's median, which averages the middle two.
   */
  public static double median(double[] x) {
    return quantile(x, 0, x.length, 0.5);
  }

  /** {@code values} in single precision. */
  public static float[] floats(double[] values) {
    float[] floats = new float[values.length];
    for (int i = 0; i < floats.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }

  /** The inner product, as two sums that the processor can overlap. */
  public static float dot(float[] a, float[] b) {
    float even = 0;
    float odd = a.length % 2 == 0 ? 0 : a[a.length - 1] * b[a.length - 1];
    for (int i = 0; i + 1 < a.length; i += 2) {
      even += a[i] * b[i];
      odd += a[i + 1] * b[i + 1];
    }
    return even + odd;
  }

  private static boolean dominates(float[] x, int peak, int radius) {
    for (int step = 2; step <= radius; step++) {
      if (x[Math.min(x.length - 1, peak + step)] > x[peak]
          || x[Math.max(0, peak - step)] > x[peak]) {
        return false;
      }
    }
    return true;
  }
}
