package org.biomil.aggregation.internal.autodiff;

import java.util.Arrays;

/** Plain loops, for when nothing faster is on the class path. */
final class PlainArithmetic implements Arithmetic {
  @Override
  public float[] multiply(
      float[] a, float[] b, int bAt, int m, int k, int n, Transposed transposed) {
    float[][] right = new float[k][n];
    for (int p = 0; p < k; p++) {
      for (int j = 0; j < n; j++) {
        right[p][j] = transposed == Transposed.RIGHT ? b[bAt + j * k + p] : b[bAt + p * n + j];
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

  @Override
  public void rectify(float[] x, float[] biases) {
    int columns = x.length / biases.length;
    for (int i = 0; i < x.length; i++) {
      x[i] = Math.max(0, x[i] + biases[i / columns]);
    }
  }

  @Override
  public float[] gate(float[] y, float[] g) {
    float[] gated = new float[g.length];
    for (int i = 0; i < g.length; i++) {
      gated[i] = y[i] > 0 ? g[i] : 0;
    }
    return gated;
  }

  private static void addScaled(float scale, float[] x, float[] sum) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] += scale * x[j];
    }
  }
}
