package org.biomil.networks.internal.kernels;

import java.util.Optional;

/**
 * Every kernel as a plain loop. The vector subclass gives the same bits, except for the sums marked
 * as depending on the vector width.
 *
 * <p>Signals are stored position by position, the channels of one position side by side. Kernels on
 * signals may read and overwrite {@link #SLACK} values past the end. Per-channel values come as
 * <em>patterns</em> of {@link #period} values, which repeat along the signal.
 */
public class Kernels {
  /** The spare values at the end of a signal's array: the widest vector there is. */
  public static final int SLACK = 64;

  protected static final float EXP_MIN = -87;
  protected static final float EXP_MAX = 88;
  protected static final float LOG2_E = 1.442695f;
  protected static final float LN2_HIGH = 355f / 512;
  protected static final float LN2_LOW = (float) (Math.log(2) - LN2_HIGH);

  /** Adding this rounds to a whole number n and leaves the exponent of 2^n in the low bits. */
  protected static final float ROUNDER = 0x1.8p23f + 127;

  private static final ThreadLocal<ColumnProduct> PRODUCTS =
      ThreadLocal.withInitial(ColumnProduct::new);

  /** Floats per vector. */
  public int lanes() {
    return 1;
  }

  /** The kernels for one signal per lane, if there are several lanes. */
  public Optional<LaneKernels> byLane() {
    return Optional.empty();
  }

  /** The row step at which a narrow right factor of {@link #multiply} is used without a copy. */
  public final int panelStep() {
    return 4 * lanes();
  }

  /** The length of a pattern: whole vectors, whole positions, and enough to keep sums apart. */
  public final int period(int channels) {
    int period = channels;
    while (period % lanes() != 0 || period < 4 * lanes()) {
      period += channels;
    }
    return period;
  }

  /** C = A B, or C += A B if {@code add}. Each element sums its k terms in order. */
  public void multiply(int m, int n, int k, Matrix a, Matrix b, Matrix c, boolean add) {
    if (Math.max(m, n) < ColumnProduct.LEAST_ROWS) {
      SmallProduct.multiply(m, n, k, a, b, c, add);
    } else if (n > m || n >= 4 * ColumnProduct.LEAST_ROWS) {
      PRODUCTS.get().multiply(n, m, k, b.transposed(), a.transposed(), c.transposed(), add);
    } else {
      PRODUCTS.get().multiply(m, n, k, a, b, c, add);
    }
  }

  /** y += alpha x. */
  public void axpy(float alpha, float[] x, int xAt, float[] y, int yAt, int n) {
    for (int i = 0; i < n; i++) {
      y[yAt + i] = Rounding.fma(alpha, x[xAt + i], y[yAt + i]);
    }
  }

  /** C = A + alpha B, all m x n with a column step of 1. C may be A. */
  public void add(int m, int n, Matrix a, float alpha, Matrix b, Matrix c) {
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < n; j++) {
        c.data()[c.index(i, j)] =
            Rounding.fma(alpha, b.data()[b.index(i, j)], a.data()[a.index(i, j)]);
      }
    }
  }

  /** The inner product; its rounding depends on the vector width. */
  public float dot(float[] x, int xAt, float[] y, int yAt, int n) {
    float sum = 0;
    for (int i = 0; i < n; i++) {
      sum += x[xAt + i] * y[yAt + i];
    }
    return sum;
  }

  /** e^x in place, as 2^n e^r with |r| at most ln(2) / 2 and a Taylor series for e^r. */
  public void exp(float[] x, int at, int n) {
    for (int i = at; i < at + n; i++) {
      float v = x[i];
      float rounded = v * LOG2_E + ROUNDER;
      float whole = rounded - ROUNDER;
      float r = v - whole * LN2_HIGH - whole * LN2_LOW;
      float high = ((r * (1f / 720) + 1f / 120) * r + 1f / 24) * r + 1f / 6;
      float series = ((high * r + 0.5f) * r + 1) * r + 1;
      float power = Float.intBitsToFloat(Float.floatToRawIntBits(rounded) << 23);
      x[i] = v < EXP_MIN ? 0 : v > EXP_MAX ? Float.POSITIVE_INFINITY : series * power;
    }
  }

  /** out = max(z scale + shift, floor), where scale and shift are patterns. */
  public void affine(float[] z, float[] scale, float[] shift, float floor, float[] out, int n) {
    for (int at = 0; at < n; at += scale.length) {
      for (int j = 0, end = Math.min(scale.length, n - at); j < end; j++) {
        out[at + j] = Rounding.fma(z[at + j], scale[j], shift[j]);
      }
    }
    raise(out, floor, n);
  }

  /** out = max(z scale + shift + x weight, floor), where the weight is a pattern too. */
  public void affine(
      float[] z,
      float[] scale,
      float[] shift,
      float[] x,
      float[] weight,
      float floor,
      float[] out,
      int n) {
    for (int at = 0; at < n; at += scale.length) {
      for (int j = 0, end = Math.min(scale.length, n - at); j < end; j++) {
        out[at + j] =
            Rounding.fma(x[at + j], weight[j], Rounding.fma(z[at + j], scale[j], shift[j]));
      }
    }
    raise(out, floor, n);
  }

  /** x = max(x + bias, 0), for {@code n} values. It needs no slack. */
  public void rectify(float[] x, int at, int n, float bias) {
    for (int i = at; i < at + n; i++) {
      x[i] = Math.max(x[i] + bias, 0);
    }
  }

  /** A loop of its own, which the compiler can vectorise. */
  private static void raise(float[] x, float floor, int n) {
    for (int i = 0; i < n; i++) {
      x[i] = Math.max(x[i], floor);
    }
  }

  /** The maximum of each of {@code windows} runs of {@code pool} positions. */
  public void maxPool(float[] a, int channels, int pool, int windows, float[] out) {
    for (int w = 0; w < windows; w++) {
      for (int c = 0; c < channels; c++) {
        int at = w * pool * channels + c;
        int best = ordered(Float.floatToRawIntBits(a[at]));
        for (int end = at + pool * channels, next = at + channels; next < end; next += channels) {
          best = Math.max(best, ordered(Float.floatToRawIntBits(a[next])));
        }
        out[w * channels + c] = Float.intBitsToFloat(ordered(best));
      }
    }
  }

  /** Turns a float's bits into an integer of the same rank, which compares faster, and back. */
  private static int ordered(int bits) {
    return bits ^ ((bits >> 31) >>> 1);
  }

  /** The mean of each of {@code windows} runs of {@code pool} positions. */
  public void averagePool(float[] a, int channels, int pool, int windows, float[] out) {
    for (int w = 0; w < windows; w++) {
      for (int c = 0; c < channels; c++) {
        int first = w * pool * channels + c;
        float sum = a[first];
        for (int p = 1; p < pool; p++) {
          sum += a[first + p * channels];
        }
        out[w * channels + c] = sum * (1f / pool);
      }
    }
  }

  /**
   * The gradient of {@link #maxPool}: g goes to the first position of a that equals the maximum.
   */
  public void maxUnpool(
      float[] a, float[] maxima, float[] g, int channels, int pool, int windows, float[] out) {
    for (int w = 0; w < windows; w++) {
      for (int c = 0; c < channels; c++) {
        int best = Float.floatToRawIntBits(maxima[w * channels + c] + 0f);
        int left = Float.floatToRawIntBits(g[w * channels + c]);
        for (int p = 0, at = w * pool * channels + c; p < pool; p++, at += channels) {
          // Masks, as a branch here would be mispredicted half of the time.
          int difference = Float.floatToRawIntBits(a[at] + 0f) ^ best;
          int miss = (difference | -difference) >> 31;
          out[at] = Float.intBitsToFloat(left & ~miss);
          left &= miss;
        }
      }
    }
  }

  /** The first position in each window of {@link #maxPool} that equals the maximum, from 0. */
  public void argMax(float[] a, float[] maxima, int channels, int pool, int windows, float[] out) {
    for (int w = 0; w < windows; w++) {
      for (int c = 0; c < channels; c++) {
        int p = 0;
        while (p < pool - 1 && a[(w * pool + p) * channels + c] != maxima[w * channels + c]) {
          p++;
        }
        out[w * channels + c] = p;
      }
    }
  }

  /**
   * Adds to the first row of {@code sums}, a whole number of pairs of vectors, the row of x at each
   * window's winner in channel c, times its gradient.
   */
  public void addWinners(
      SparseGradients.Maxima dz, int c, int channels, int pool, Matrix x, Matrix sums) {
    for (int w = 0, i = c; w < dz.windows(); w++, i += channels) {
      axpy(
          dz.g()[i],
          x.data(),
          x.index(w * pool + (int) dz.winners()[i], 0),
          sums.data(),
          sums.offset(),
          sums.rowStep());
    }
  }

  /** The gradient of {@link #averagePool}. */
  public void averageUnpool(float[] g, int channels, int pool, int windows, float[] out) {
    for (int t = 0; t < windows * pool; t++) {
      int from = t / pool * channels;
      for (int c = 0; c < channels; c++) {
        out[t * channels + c] = g[from + c] * (1f / pool);
      }
    }
  }

  /**
   * The gradient of the floor in {@link #affine}: out = g where a is above it, else 0. It needs no
   * slack.
   */
  public void gate(float[] a, float floor, float[] g, float[] out, int n) {
    gateFrom(0, a, floor, g, out, n);
  }

  /** {@link #gate} for the values from {@code from} on. */
  protected static void gateFrom(int from, float[] a, float floor, float[] g, float[] out, int n) {
    for (int i = from; i < n; i++) {
      // The sign bit of floor - a as a mask: a branch would be mispredicted half of the time.
      int open = Float.floatToRawIntBits(floor - a[i]) >> 31;
      out[i] = Float.intBitsToFloat(Float.floatToRawIntBits(g[i]) & open);
    }
  }

  /**
   * Adds u = x - xCentre to the pattern {@code sum} and u (y - yCentre) to the pattern {@code
   * products}, for values {@code from} (the start of a vector) to {@code to}. Totals per channel
   * depend on the vector width.
   */
  public void moments(
      float[] x,
      float[] xCentre,
      float[] y,
      float[] yCentre,
      float[] sum,
      float[] products,
      int from,
      int to) {
    for (int at = from - from % sum.length; at < to; at += sum.length) {
      for (int j = Math.max(0, from - at), end = Math.min(sum.length, to - at); j < end; j++) {
        float u = x[at + j] - xCentre[j];
        sum[j] += u;
        products[j] = Rounding.fma(u, y[at + j] - yCentre[j], products[j]);
      }
    }
  }
}
