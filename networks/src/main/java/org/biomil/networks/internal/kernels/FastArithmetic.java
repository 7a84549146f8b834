package org.biomil.networks.internal.kernels;

import org.biomil.aggregation.internal.autodiff.Arithmetic;

/** Lends the CPU kernels to formula layers, which find it through {@code META-INF/services}. */
public final class FastArithmetic implements Arithmetic {
  /** Fewer columns than this leave the vectors of a product part empty. */
  private static final int FEWEST_COLUMNS = 32;

  @Override
  public float[] multiply(
      float[] a, float[] b, int bAt, int m, int k, int n, Transposed transposed) {
    Matrix left = transposed == Transposed.LEFT ? Matrix.of(a, m).transposed() : Matrix.of(a, k);
    Matrix right =
        transposed == Transposed.RIGHT ? new Matrix(b, bAt, 1, k) : new Matrix(b, bAt, n, 1);
    float[] product = new float[Math.multiplyExact(m, n)];
    if (transposed != Transposed.RIGHT || m >= n || m < FEWEST_COLUMNS) {
      Floats.multiply(m, n, k, left, right, Matrix.of(product, n));
      return product;
    }
    // A transposed right factor is copied value by value, so let that be the smaller one.
    float[] turned = new float[product.length];
    Floats.multiply(n, m, k, right.transposed(), left.transposed(), Matrix.of(turned, m));
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < n; j++) {
        product[i * n + j] = turned[j * m + i];
      }
    }
    return product;
  }

  @Override
  public void rectify(float[] x, float[] biases) {
    Kernels kernels = KernelChoice.forWork(x.length);
    int columns = x.length / biases.length;
    for (int row = 0; row < biases.length; row++) {
      kernels.rectify(x, row * columns, columns, biases[row]);
    }
  }

  @Override
  public float[] gate(float[] y, float[] g) {
    float[] gated = new float[g.length];
    KernelChoice.forWork(g.length).gate(y, 0, g, gated, g.length);
    return gated;
  }

  @Override
  public void exp(float[] x) {
    Floats.exp(x, 0, x.length);
  }
}
