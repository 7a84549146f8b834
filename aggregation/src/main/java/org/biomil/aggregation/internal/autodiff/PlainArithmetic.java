package org.biomil.aggregation.internal.autodiff;

import java.util.Arrays;

/** Plain loops, for when nothing faster is on the class path. */
final class PlainArithmetic implements Arithmetic {
  @Override
  public float[] multiply(float[] a, float[] b, int m, int k, int n, Transposed transposed) {
    float[][] right = new float[k][n];
    for (int p = 0; p < k; p++) {
      for (int j = 0; j < n; j++) {
        right[p][j] = transposed == Transposed.RIGHT ? b[j * k + p] : b[p * n + j];
      }
    }
    float[] product = new float[m * n];
    float[] row = new float[n];
    for (int i = 0; i < m; i++) {
      Arrays.fill(row, 0);
      for (int p = 0; p < k; p++) {
        addScaled(transposed == Transposed.LEFT ? a[p * m + i] : a[i * k + p], right[p], row);
      }
      System.arraycopy(row, 0, product, i * n, n);
    }
    return product;
  }

  @Override
  public void exp(float[] x) {
    for (int i = 0; i < x.length; i++) {
      x[i] = (float) Math.exp(x[i]);
    }
  }

  private static void addScaled(float scale, float[] x, float[] sum) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] += scale * x[j];
    }
  }
}
