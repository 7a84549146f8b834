package org.biomil.networks.internal.statistics;

/** Means and covariances of rows. */
public final class Moments {
  private static final int BLOCK = 128;

  private Moments() {}

  /** The mean of each column. */
  public static double[] mean(double[][] x) {
    double[] mean = new double[x[0].length];
    for (double[] row : x) {
      for (int f = 0; f < mean.length; f++) {
        mean[f] += row[f];
      }
    }
    for (int f = 0; f < mean.length; f++) {
      mean[f] /= x.length;
    }
    return mean;
  }

  /** The unbiased variance of each column; 0 for a single row. */
  public static double[] variance(double[][] x, double[] mean) {
    double[] variance = new double[mean.length];
    for (double[] row : x) {
      for (int f = 0; f < mean.length; f++) {
        variance[f] += (row[f] - mean[f]) * (row[f] - mean[f]);
      }
    }
    for (int f = 0; f < mean.length; f++) {
      variance[f] /= Math.max(1, x.length - 1);
    }
    return variance;
  }

  /** The unbiased covariance matrix; 0 for a single row. */
  public static double[][] covariance(double[][] x, double[] mean) {
    int d = mean.length;
    double[][] covariance = new double[d][d];
    double[][] columns = new double[d][BLOCK];
    for (int start = 0; start < x.length; start += BLOCK) {
      int count = Math.min(BLOCK, x.length - start);
      for (int i = 0; i < BLOCK; i++) {
        for (int f = 0; f < d; f++) {
          columns[f][i] = i < count ? x[start + i][f] - mean[f] : 0;
        }
      }
      for (int f = 0; f < d; f++) {
        for (int g = 0; g <= f; g++) {
          covariance[f][g] += dot(columns[f], columns[g]);
        }
      }
    }
    for (int f = 0; f < d; f++) {
      for (int g = 0; g <= f; g++) {
        covariance[f][g] /= Math.max(1, x.length - 1);
        covariance[g][f] = covariance[f][g];
      }
    }
    return covariance;
  }

  /** The inner product of {@code a} with as many leading elements of {@code b}. */
  public static double dot(double[] a, double[] b) {
    // Four sums, because the processor cannot overlap the additions into one.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < a.length - 3; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** Adds {@code scale * x} to as many leading elements of {@code y}. */
  public static void addScaled(double[] y, double scale, double[] x) {
    for (int i = 0; i < x.length; i++) {
      y[i] += scale * x[i];
    }
  }

  /** A copy of column {@code f}. */
  public static double[] column(double[][] x, int f) {
    double[] column = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      column[i] = x[i][f];
    }
    return column;
  }
}
