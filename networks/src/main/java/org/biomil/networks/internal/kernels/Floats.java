package org.biomil.networks.internal.kernels;

/** Linear algebra on float arrays. Each call runs on the calling thread and is reproducible. */
public final class Floats {
  private Floats() {}

  /**
   * C = A B for A of m x k and B of k x n. It is fastest when n is 32 or more.
   *
   * @param c a matrix with a column step of 1 that overlaps neither factor
   */
  public static void multiply(int m, int n, int k, Matrix a, Matrix b, Matrix c) {
    if (c.columnStep() != 1) {
      throw new IllegalArgumentException("expected a column step of 1, found " + c.columnStep());
    }
    KernelChoice.forWork((long) m * n * k).multiply(m, n, k, a, b, c, false);
  }

  /** The inner product of {@code n} values of each array. */
  public static float dot(float[] x, int xAt, float[] y, int yAt, int n) {
    return KernelChoice.fastest().dot(x, xAt, y, yAt, n);
  }

  /** y += alpha x, over {@code n} values. */
  public static void axpy(float alpha, float[] x, int xAt, float[] y, int yAt, int n) {
    KernelChoice.forWork(n).axpy(alpha, x, xAt, y, yAt, n);
  }

  /**
   * Replaces {@code n} values by their exponentials, with a relative error under 3e-7. Arguments
   * under -87 give 0 and those over 88 give infinity.
   */
  public static void exp(float[] x, int at, int n) {
    KernelChoice.forWork(10L * n).exp(x, at, n);
  }
}
