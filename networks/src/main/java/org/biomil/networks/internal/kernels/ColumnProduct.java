package org.biomil.networks.internal.kernels;

import static org.biomil.networks.internal.kernels.Rounding.fma;

import java.util.Arrays;

/**
 * One thread's product of tall matrices, in loops that the JIT compiler vectorises. Java 17 does so
 * only if all arrays share an index, so each column is copied to an array of its own.
 */
final class ColumnProduct {
  /** Shorter columns are spent in the scalar ends of the compiler's loops. */
  static final int LEAST_ROWS = 48;

  private static final int TALLEST = 1024;
  private static final int WIDEST = 128;

  /** Terms that one pass adds; a longer loop is no longer vectorised. */
  private static final int TERMS = 4;

  private final Buffers sums = new Buffers();
  private final Buffers phases = new Buffers();
  private final float[][] terms = new float[TERMS][TALLEST];

  /** As {@link Kernels#multiply}, but C may have any steps. */
  void multiply(int m, int n, int k, Matrix a, Matrix b, Matrix c, boolean add) {
    int blocks = (m + TALLEST - 1) / TALLEST;
    int rows = (m + blocks - 1) / blocks;
    for (int i = 0; i < m; i += rows) {
      for (int j = 0; j < n; j += WIDEST) {
        block(
            Math.min(rows, m - i),
            Math.min(WIDEST, n - j),
            k,
            a.from(i, 0),
            b.from(0, j),
            c.from(i, j),
            add);
      }
    }
  }

  private void block(int m, int n, int k, Matrix a, Matrix b, Matrix c, boolean add) {
    float[][] columns = new float[n][];
    for (int j = 0; j < n; j++) {
      columns[j] = sums.get(j, TALLEST);
      if (add) {
        gather(c, j, columns[j], m);
      } else {
        Arrays.fill(columns[j], 0, m, 0);
      }
    }
    for (int p = 0; p < k; p += TERMS) {
      int count = Math.min(TERMS, k - p);
      for (int q = 0; q < count; q++) {
        takeColumn(a, m, k, p + q, terms[q]);
      }
      for (int j = 0; j < n; j++) {
        addTerms(columns[j], count, b.data(), b.index(p, j), b.rowStep(), m);
      }
    }
    for (int j = 0; j < n; j++) {
      scatter(columns[j], c, j, m);
    }
  }

  /**
   * Copies column p; call it for each p in turn. Where rows overlap, as a signal's windows do, the
   * later columns are earlier ones moved up, which a block copy fetches.
   */
  private void takeColumn(Matrix a, int m, int k, int p, float[] column) {
    int step = a.rowStep();
    if (a.columnStep() != 1 || step <= 1 || step >= k) {
      gather(a, p, column, m);
      return;
    }
    float[] phase = phases.get(p % step, TALLEST + k / step);
    if (p < step) {
      gather(a, p, phase, m + (k - 1 - p) / step);
    }
    System.arraycopy(phase, p / step, column, 0, m);
  }

  private void addTerms(float[] sum, int count, float[] w, int at, int step, int m) {
    if (count == TERMS) {
      addFour(sum, w[at], w[at + step], w[at + 2 * step], w[at + 3 * step], m);
    } else {
      for (int q = 0; q < count; q++) {
        addOne(sum, terms[q], w[at + q * step], m);
      }
    }
  }

  private void addFour(float[] sum, float w0, float w1, float w2, float w3, int m) {
    float[] x0 = terms[0];
    float[] x1 = terms[1];
    float[] x2 = terms[2];
    float[] x3 = terms[3];
    for (int i = 0; i < m; i++) {
      sum[i] = fma(x3[i], w3, fma(x2[i], w2, fma(x1[i], w1, fma(x0[i], w0, sum[i]))));
    }
  }

  private static void addOne(float[] sum, float[] x, float w, int m) {
    for (int i = 0; i < m; i++) {
      sum[i] = fma(x[i], w, sum[i]);
    }
  }

  private static void gather(Matrix from, int column, float[] to, int count) {
    float[] data = from.data();
    int at = from.index(0, column);
    int step = from.rowStep();
    if (step == 1) {
      System.arraycopy(data, at, to, 0, count);
      return;
    }
    for (int i = 0; i < count; i++, at += step) {
      to[i] = data[at];
    }
  }

  private static void scatter(float[] from, Matrix to, int column, int count) {
    float[] data = to.data();
    int at = to.index(0, column);
    int step = to.rowStep();
    if (step == 1) {
      System.arraycopy(from, 0, data, at, count);
      return;
    }
    for (int i = 0; i < count; i++, at += step) {
      data[at] = from[i];
    }
  }
}
