package org.biomil.networks.internal.statistics;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;

/**
 * A Gaussian kernel density of one feature, with the maximal smoothing bandwidth h.
 *
 * <p>The density, its slope and its integral are tabulated every h / 4 and interpolated by cubics,
 * so a query costs the same for any number of points. Far from all points, the density is summed.
 */
final class MarginalDensity {
  private static final double STEP = 0.25;
  private static final int REACH = 36;
  private static final double MIN_DEVIATION = 1e-3;
  private static final double MIN_TABULATED = 1e-6;
  private static final double MIN_TAIL = 1e-9;
  private static final double DECAY = Math.exp(-STEP * STEP);

  // Positions are in bandwidths from the first node.
  private final double[] points;
  private final double[] positions;
  private final double bandwidth;
  private final double origin;
  private final double logNorm;
  private final double[] sums;
  private final double[] slopes;
  private final double[] logSums;
  private final double[] integrals;

  MarginalDensity(double[] values) {
    int n = values.length;
    points = values.clone();
    Arrays.sort(points);
    double mean = Arrays.stream(points).sum() / n;
    double squares = Arrays.stream(points).map(x -> (x - mean) * (x - mean)).sum();
    double deviation = n == 1 ? 1 : Math.max(Math.sqrt(squares / (n - 1)), MIN_DEVIATION);
    bandwidth = deviation * KernelDensity.maximalSmoothing(n, 1);
    origin = points[0] - (REACH + 1) * STEP * bandwidth;
    positions = Arrays.stream(points).map(this::position).toArray();
    logNorm = Math.log(n * bandwidth) + 0.5 * Gaussian.LOG_TWO_PI;
    sums = new double[(int) (positions[n - 1] / STEP) + REACH + 2];
    slopes = new double[sums.length];
    for (double position : positions) {
      spread(position);
    }
    logSums = Arrays.stream(sums).map(Math::log).toArray();
    integrals = new double[sums.length];
    for (int j = 1; j < sums.length; j++) {
      double trapezoid = STEP / 2 * (sums[j - 1] + sums[j]);
      integrals[j] = integrals[j - 1] + trapezoid + STEP * STEP / 12 * (slopes[j - 1] - slopes[j]);
    }
  }

  // On an even grid each value of a Gaussian follows from the one before by two multiplications.
  private void spread(double position) {
    int first = Math.max(0, (int) (position / STEP) - REACH);
    double u = first * STEP - position;
    double kernel = Math.exp(-0.5 * u * u);
    double ratio = Math.exp(-u * STEP - 0.5 * STEP * STEP);
    for (int j = first; j <= first + 2 * REACH && j < sums.length; j++) {
      sums[j] += kernel;
      slopes[j] -= u * kernel;
      kernel *= ratio;
      ratio *= DECAY;
      u += STEP;
    }
  }

  double[] points() {
    return points;
  }

  double logDensity(double x) {
    double u = position(x);
    int j = (int) (u / STEP);
    if (u < 0 || j >= sums.length - 1 || Math.min(sums[j], sums[j + 1]) < MIN_TABULATED) {
      return farLogSum(u) - logNorm;
    }
    return cubic(logSums, j, u, slopes[j] / sums[j], slopes[j + 1] / sums[j + 1]) - logNorm;
  }

  /** The standard normal quantile of the distribution function at {@code x}. */
  double normalScore(double x) {
    double p = Math.max(MIN_TAIL, Math.min(1 - MIN_TAIL, distribution(position(x))));
    return Math.sqrt(2) * Erf.erfInv(2 * p - 1);
  }

  /** The inverse of {@link #normalScore}. */
  double value(double score) {
    double p = 0.5 * Erf.erfc(-score / Math.sqrt(2));
    double low = 0;
    double high = sums.length * STEP;
    while (high - low > 1e-7) {
      double middle = 0.5 * (low + high);
      if (distribution(middle) < p) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return origin + low * bandwidth;
  }

  private double position(double x) {
    return (x - origin) / bandwidth;
  }

  private double distribution(double u) {
    int j = (int) (u / STEP);
    if (u < 0 || j >= sums.length - 1) {
      return u < 0 ? 0 : 1;
    }
    return cubic(integrals, j, u, sums[j], sums[j + 1]) / integrals[sums.length - 1];
  }

  private double farLogSum(double u) {
    int above = Math.max(0, -Arrays.binarySearch(positions, u) - 1);
    double nearest =
        Math.min(
            exponent(Math.max(0, above - 1), u), exponent(Math.min(above, points.length - 1), u));
    double sum = 0;
    for (int i = above; i < points.length && exponent(i, u) - nearest < REACH; i++) {
      sum += Math.exp(nearest - exponent(i, u));
    }
    for (int i = above - 1; i >= 0 && exponent(i, u) - nearest < REACH; i--) {
      sum += Math.exp(nearest - exponent(i, u));
    }
    return Math.log(sum) - nearest;
  }

  private double exponent(int i, double u) {
    return 0.5 * (positions[i] - u) * (positions[i] - u);
  }

  private static double cubic(double[] y, int j, double u, double leftSlope, double rightSlope) {
    double t = u / STEP - j;
    double rise = y[j + 1] - y[j];
    double bend = (1 - t) * (STEP * leftSlope - rise) + t * (rise - STEP * rightSlope);
    return y[j] + t * (rise + (1 - t) * bend);
  }
}
