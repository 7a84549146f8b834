package org.biomil.aggregation.internal.autodiff;

/**
 * The costly loops of the heap back end. Faster ones may be listed in {@code META-INF/services}.
 */
public interface Arithmetic {
  /** Which factor is stored as its transpose. */
  enum Transposed {
    NEITHER,
    LEFT,
    RIGHT
  }

  /**
   * The {@code m x n} product of {@code a}, {@code m x k}, and {@code b}, {@code k x n}, which
   * starts at index {@code bAt}.
   */
  float[] multiply(float[] a, float[] b, int bAt, int m, int k, int n, Transposed transposed);

  /** Replaces each value by its exponential. */
  void exp(float[] x);

  /** Adds its own bias to each row of {@code x}, and then raises what is negative to 0. */
  void rectify(float[] x, float[] biases);

  /** A copy of {@code g} with zeros where {@code y} is not positive. */
  float[] gate(float[] y, float[] g);
}
