package org.biomil.networks.internal.kernels;

import java.util.Arrays;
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
    for (int i = 0; i < m; i++) {
      int row = c.index(i, 0);
      if (!add) {
        Arrays.fill(c.data(), row, row + n, 0);
      }
      for (int p = 0; p < k; p++) {
        addScaled(
            a.data()[a.index(i, p)], b.data(), b.index(p, 0), b.columnStep(), c.data(), row, n);
      }
    }
  }

  /** y += alpha x. */
  public void axpy(float alpha, float[] x, int xAt, float[] y, int yAt, int n) {
    addScaled(alpha, x, xAt, 1, y, yAt, n);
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

  private static void addScaled(
      float alpha, float[] x, int xAt, int step, float[] y, int yAt, int n) {
    for (int i = 0; i < n; i++) {
      y[yAt + i] = Rounding.fma(alpha, x[xAt + i * step], y[yAt + i]);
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
    for (int i = 0; i < n; i++) {
      int j = i % scale.length;
      float v = Rounding.fma(z[i], scale[j], shift[j]);
      out[i] = v < floor ? floor : v;
    }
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
    for (int i = 0; i < n; i++) {
      int j = i % scale.length;
      float v = Rounding.fma(x[i], weight[j], Rounding.fma(z[i], scale[j], shift[j]));
      out[i] = v < floor ? floor : v;
    }
  }

  /** The maximum of each of {@code windows} runs of {@code pool} positions. */
  public void maxPool(float[] a, int channels, int pool, int windows, float[] out) {
    for (int i = 0; i < windows * channels; i++) {
      int first = i / channels * pool * channels + i % channels;
      float best = a[first];
      for (int p = 1; p < pool; p++) {
        best = Math.max(best, a[first + p * channels]);
      }
      out[i] = best;
    }
  }

  /** The mean of each of {@code windows} runs of {@code pool} positions. */
  public void averagePool(float[] a, int channels, int pool, int windows, float[] out) {
    for (int i = 0; i < windows * channels; i++) {
      int first = i / channels * pool * channels + i % channels;
      float sum = a[first];
      for (int p = 1; p < pool; p++) {
        sum += a[first + p * channels];
      }
      out[i] = sum * (1f / pool);
    }
  }

  /**
   * The gradient of {@link #maxPool}: g goes to the first position of a that equals the maximum.
   */
  public void maxUnpool(
      float[] a, float[] maxima, float[] g, int channels, int pool, int windows, float[] out) {
    for (int i = 0; i < windows * channels; i++) {
      int at = i / channels * pool * channels + i % channels;
      float left = g[i];
      for (int p = 0; p < pool; p++, at += channels) {
        out[at] = a[at] == maxima[i] ? left : 0;
        left = a[at] == maxima[i] ? 0 : left;
      }
    }
  }

  /** The gradient of {@link #averagePool}. */
  public void averageUnpool(float[] g, int channels, int pool, int windows, float[] out) {
    for (int i = 0; i < windows * pool * channels; i++) {
      out[i] = g[i / (pool * channels) * channels + i % channels] * (1f / pool);
    }
  }

  /** The gradient of the floor in {@link #affine}: out = g where a is above it, else 0. */
  public void gate(float[] a, float floor, float[] g, float[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = a[i] <= floor ? 0 : g[i];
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
    for (int i = from; i < to; i++) {
      int j = i % sum.length;
      float u = x[i] - xCentre[j];
      sum[j] += u;
      products[j] = Rounding.fma(u, y[i] - yCentre[j], products[j]);
    }
  }

  /** Rounds as the vector kernels do. Without them Math.fma may be emulated, and very slow. */
  private static final class Rounding {
    private static final boolean FUSED = Backend.vectorised();

    static float fma(float a, float b, float c) {
      return FUSED ? Math.fma(a, b, c) : a * b + c;
    }
  }
}
