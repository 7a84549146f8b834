package org.biomil.networks.internal.kernels;

import java.util.Arrays;
import org.biomil.networks.internal.statistics.Moments;

/** Arithmetic on rows, in loops that the JIT compiler vectorises. */
public final class DoubleRows {
  private DoubleRows() {}

  /** Adds the sum of {@code weights[j] * rows[j]} to {@code out}. */
  public static void accumulate(double[] out, double[] weights, double[][] rows) {
    int j = 0;
    for (; j < weights.length - 2; j += 3) {
      add(out, weights[j], rows[j], weights[j + 1], rows[j + 1], weights[j + 2], rows[j + 2]);
    }
    for (; j < weights.length; j++) {
      Moments.addScaled(out, weights[j], rows[j]);
    }
  }

  private static void add(
      double[] out, double a, double[] x, double b, double[] y, double c, double[] z) {
    for (int i = 0; i < out.length; i++) {
      out[i] += a * x[i] + b * y[i] + c * z[i];
    }
  }

  /** The matrix product of {@code a} and {@code b}. */
  public static double[][] times(double[][] a, double[][] b) {
    double[][] product = new double[a.length][b[0].length];
    for (int k = 0; k < a.length; k++) {
      accumulate(product[k], a[k], b);
    }
    return product;
  }

  /** The inner product of each row of {@code a} with each row of {@code b}. */
  public static double[][] dots(double[][] a, double[][] b) {
    double[][] dots = new double[a.length][b.length];
    for (int i = 0; i < b.length; i++) {
      for (int k = 0; k < a.length; k++) {
        dots[k][i] = Moments.dot(a[k], b[i]);
      }
    }
    return dots;
  }

  /** Writes the element-wise product of {@code a} and {@code b} to {@code out}. */
  public static void multiply(double[] out, double[] a, double[] b) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] * b[i];
    }
  }

  /** Scales {@code x} in place to length 1, unless it is 0, and returns it. */
  public static double[] normalise(double[] x) {
    double norm = Math.sqrt(Moments.dot(x, x));
    double scale = norm > 0 ? 1 / norm : 0;
    for (int i = 0; i < x.length; i++) {
      x[i] *= scale;
    }
    return x;
  }

  /** The columns of {@code x} as rows. */
  public static double[][] transpose(double[][] x) {
    double[][] columns = new double[x[0].length][];
    Arrays.setAll(columns, f -> Moments.column(x, f));
    return columns;
  }
}
