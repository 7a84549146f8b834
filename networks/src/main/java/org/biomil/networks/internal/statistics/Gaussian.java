package org.biomil.networks.internal.statistics;

import java.util.Arrays;
import java.util.Random;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;

/** A multivariate normal density, held as its mean and the Cholesky factor L of its covariance. */
public final class Gaussian implements Density {
  static final double LOG_TWO_PI = Math.log(2 * Math.PI);
  private static final double MIN_VARIANCE = 1e-6;
  private static final double MAX_SCORE = 1e9;
  private static final int BLOCK = 256;

  private final double[] mean;
  private final double[] diagonal;
  // Row f of L left of the diagonal; empty for a diagonal covariance.
  private final double[][] lower;
  private final double logScale;

  private Gaussian(double[] mean, double[] diagonal, double[][] lower) {
    this.mean = mean;
    this.diagonal = diagonal;
    this.lower = lower;
    this.logScale = Arrays.stream(diagonal).map(Math::log).sum();
  }

  /**
   * Fits the mean and the unbiased covariance S, used as (1 - s) S + s I for shrinkage s. With too
   * few rows for S to have full rank, s is at least the share of missing dimensions. No feature's
   * variance, given the features before it, falls below 1e-6.
   */
  public static Gaussian fit(double[][] x, Covariance options) {
    ScatterMatrix scatter = new ScatterMatrix(x[0].length, options);
    scatter.add(x, 1);
    return scatter.gaussian();
  }

  /** The entries of a covariance matrix. */
  interface Entries {
    double at(int f, int g);
  }

  static Gaussian of(int n, double[] mean, Entries covariance, Covariance options) {
    int d = mean.length;
    boolean full = options.isFull(d);
    double s = Math.max(options.shrinkage(), 1 - (n - 1.0) / (full ? d : 1));
    double[] diagonal = new double[d];
    double[][] lower = new double[d][];
    // Commons Math's Cholesky decomposition refuses the singular matrices that the floor repairs.
    for (int f = 0; f < d; f++) {
      double[] row = new double[full ? f : 0];
      for (int g = 0; g < row.length; g++) {
        row[g] = ((1 - s) * covariance.at(f, g) - Moments.dot(lower[g], row)) / diagonal[g];
      }
      double own = (1 - s) * covariance.at(f, f) + s;
      diagonal[f] = Math.sqrt(Math.max(own - Moments.dot(row, row), MIN_VARIANCE));
      lower[f] = row;
    }
    return new Gaussian(mean, diagonal, lower);
  }

  /** Reads what {@link #pack} wrote for {@code d} features. */
  public static Gaussian unpack(Unpacker in, int d) {
    double[] mean = in.vector(d);
    double[] diagonal = in.vector(d);
    Unpacker.require(Arrays.stream(diagonal).allMatch(value -> value > 0), "positive variances");
    double[][] lower = new double[d][];
    Arrays.setAll(lower, f -> in.vector(in.integer(0, f)));
    return new Gaussian(mean, diagonal, lower);
  }

  @Override
  public void pack(Packer out) {
    out.vector(mean).vector(diagonal);
    for (double[] row : lower) {
      out.number(row.length).vector(row);
    }
  }

  @Override
  public double[] logDensities(double[][] x) {
    double[] result = squaredDistances(x);
    double constant = -0.5 * mean.length * LOG_TWO_PI - logScale;
    for (int i = 0; i < result.length; i++) {
      result[i] = constant - 0.5 * result[i];
    }
    return result;
  }

  /** The squared Mahalanobis distance of each row from the mean. */
  public double[] squaredDistances(double[][] x) {
    double[] result = new double[x.length];
    double[][] z = new double[mean.length][Math.min(BLOCK, x.length)];
    double[] sums = new double[z[0].length];
    for (int start = 0; start < x.length; start += BLOCK) {
      int count = Math.min(BLOCK, x.length - start);
      whiten(x, start, count, z);
      Arrays.fill(sums, 0);
      for (double[] column : z) {
        addSquares(sums, column);
      }
      System.arraycopy(sums, 0, result, start, count);
    }
    return result;
  }

  @Override
  public double[] sample(Random random) {
    double[] z = new double[mean.length];
    Arrays.setAll(z, f -> random.nextGaussian());
    return colour(z);
  }

  /** Half the log determinant of the covariance. */
  double logScale() {
    return logScale;
  }

  /** The rows as {@code gain} L^-1 (x - mean), bounded so that their squares fit a float. */
  double[][] whiten(double[][] x, double gain) {
    double[][] result = new double[x.length][mean.length];
    double[][] z = new double[mean.length][Math.min(BLOCK, x.length)];
    for (int start = 0; start < x.length; start += BLOCK) {
      int count = Math.min(BLOCK, x.length - start);
      whiten(x, start, count, z);
      for (int i = 0; i < count; i++) {
        for (int f = 0; f < z.length; f++) {
          result[start + i][f] = Math.max(-MAX_SCORE, Math.min(MAX_SCORE, gain * z[f][i]));
        }
      }
    }
    return result;
  }

  // Forward substitution on a block held by column, so that the inner loops use vector units.
  private void whiten(double[][] x, int start, int count, double[][] z) {
    for (int i = 0; i < count; i++) {
      double[] row = x[start + i];
      for (int f = 0; f < z.length; f++) {
        z[f][i] = row[f] - mean[f];
      }
    }
    for (int f = 0; f < z.length; f++) {
      for (int g = 0; g < lower[f].length; g++) {
        Moments.addScaled(z[f], -lower[f][g], z[g]);
      }
      scale(z[f], 1 / diagonal[f]);
    }
  }

  /** The vector mean + L z. */
  double[] colour(double[] z) {
    double[] x = new double[mean.length];
    Arrays.setAll(x, f -> mean[f] + Moments.dot(lower[f], z) + diagonal[f] * z[f]);
    return x;
  }

  private static void scale(double[] values, double factor) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= factor;
    }
  }

  private static void addSquares(double[] sums, double[] values) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += values[i] * values[i];
    }
  }
}
