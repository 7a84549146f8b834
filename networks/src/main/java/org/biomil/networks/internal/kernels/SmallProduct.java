package org.biomil.networks.internal.kernels;

import static org.biomil.networks.internal.kernels.Rounding.fma;

import java.util.Arrays;

/**
 * The product of matrices too small for {@link ColumnProduct}: three rows by four columns of C stay
 * in registers while their terms stream past. Sum {@code sRC} is row R, column C. A tile that hangs
 * over the last row repeats that row.
 */
final class SmallProduct {
  private static final int ROWS = 3;
  private static final int COLUMNS = 4;

  private SmallProduct() {}

  /** As {@link Kernels#multiply}. */
  static void multiply(int m, int n, int k, Matrix a, Matrix b, Matrix c, boolean add) {
    for (int i = 0; i < m && !add; i++) {
      Arrays.fill(c.data(), c.index(i, 0), c.index(i, n), 0);
    }
    int tiled = b.columnStep() == 1 ? n - n % COLUMNS : 0;
    for (int i = 0; i < m; i += ROWS) {
      for (int j = 0; j < tiled; j += COLUMNS) {
        tile(i, m - 1, j, k, a, b, c);
      }
      for (int j = tiled; j < n; j++) {
        column(i, m - 1, j, k, a, b, c);
      }
    }
  }

  private static void tile(
      int i, int last, int j, int k, Matrix left, Matrix right, Matrix result) {
    float[] a = left.data();
    float[] b = right.data();
    float[] c = result.data();
    int c0 = result.index(i, j);
    int c1 = result.index(Math.min(i + 1, last), j);
    int c2 = result.index(Math.min(i + 2, last), j);
    float s00 = c[c0];
    float s01 = c[c0 + 1];
    float s02 = c[c0 + 2];
    float s03 = c[c0 + 3];
    float s10 = c[c1];
    float s11 = c[c1 + 1];
    float s12 = c[c1 + 2];
    float s13 = c[c1 + 3];
    float s20 = c[c2];
    float s21 = c[c2 + 1];
    float s22 = c[c2 + 2];
    float s23 = c[c2 + 3];

    int a0 = left.index(i, 0);
    int a1 = left.index(Math.min(i + 1, last), 0);
    int a2 = left.index(Math.min(i + 2, last), 0);
    int across = left.columnStep();
    int down = right.rowStep();
    for (int p = 0, at = 0, row = right.index(0, j); p < k; p++, at += across, row += down) {
      float x0 = a[a0 + at];
      float x1 = a[a1 + at];
      float x2 = a[a2 + at];
      s00 = fma(x0, b[row], s00);
      s10 = fma(x1, b[row], s10);
      s20 = fma(x2, b[row], s20);
      s01 = fma(x0, b[row + 1], s01);
      s11 = fma(x1, b[row + 1], s11);
      s21 = fma(x2, b[row + 1], s21);
      s02 = fma(x0, b[row + 2], s02);
      s12 = fma(x1, b[row + 2], s12);
      s22 = fma(x2, b[row + 2], s22);
      s03 = fma(x0, b[row + 3], s03);
      s13 = fma(x1, b[row + 3], s13);
      s23 = fma(x2, b[row + 3], s23);
    }
    c[c0] = s00;
    c[c0 + 1] = s01;
    c[c0 + 2] = s02;
    c[c0 + 3] = s03;
    c[c1] = s10;
    c[c1 + 1] = s11;
    c[c1 + 2] = s12;
    c[c1 + 3] = s13;
    c[c2] = s20;
    c[c2 + 1] = s21;
    c[c2 + 2] = s22;
    c[c2 + 3] = s23;
  }

  /** A tile of one column. */
  private static void column(int i, int last, int j, int k, Matrix a, Matrix b, Matrix c) {
    int i1 = Math.min(i + 1, last);
    int i2 = Math.min(i + 2, last);
    float s0 = c.data()[c.index(i, j)];
    float s1 = c.data()[c.index(i1, j)];
    float s2 = c.data()[c.index(i2, j)];
    for (int p = 0; p < k; p++) {
      float y = b.data()[b.index(p, j)];
      s0 = fma(a.data()[a.index(i, p)], y, s0);
      s1 = fma(a.data()[a.index(i1, p)], y, s1);
      s2 = fma(a.data()[a.index(i2, p)], y, s2);
    }
    c.data()[c.index(i, j)] = s0;
    c.data()[c.index(i1, j)] = s1;
    c.data()[c.index(i2, j)] = s2;
  }
}
