package org.biomil.networks.internal.kernels;

import org.biomil.aggregation.internal.autodiff.Arithmetic;

/** Lends the CPU kernels to formula layers, which find it through {@code META-INF/services}. */
public final class FastArithmetic implements Arithmetic {
  @Override
  public float[] multiply(float[] a, float[] b, int m, int k, int n, Transposed transposed) {
    Matrix left = transposed == Transposed.LEFT ? Matrix.of(a, m).transposed() : Matrix.of(a, k);
    Matrix right = transposed == Transposed.RIGHT ? Matrix.of(b, k).transposed() : Matrix.of(b, n);
    float[] product = new float[Math.multiplyExact(m, n)];
    Floats.multiply(m, n, k, left, right, Matrix.of(product, n));
    return product;
  }

  @Override
  public void exp(float[] x) {
    Floats.exp(x, 0, x.length);
  }
}
