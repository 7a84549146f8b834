package org.biomil.aggregation.internal;

/** Multiplies row-major matrices. A faster one may be listed in {@code META-INF/services}. */
@FunctionalInterface
public interface MatrixProduct {
  /** Which factor is stored as its transpose. */
  enum Transposed {
    NEITHER,
    LEFT,
    RIGHT
  }

  /** The {@code m x n} product of {@code a}, {@code m x k}, and {@code b}, {@code k x n}. */
  float[] multiply(float[] a, float[] b, int m, int k, int n, Transposed transposed);
}
