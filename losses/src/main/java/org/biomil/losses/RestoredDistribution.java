package org.biomil.losses;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.nd4j.shade.jackson.annotation.JsonCreator;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/**
 * A smooth distribution of the true values behind a histogram of grades. Immutable.
 *
 * <p>Grade g stands for the values from g - 0.5 to g + 0.5. A not-a-knot cubic spline interpolates
 * the cumulative histogram at those edges, with its slopes limited so that it never falls. The
 * density is therefore non-negative, covers both end grades in full, and gives each grade exactly
 * its share. An empty grade has no density; it may merely be missing from the data, so it does not
 * pull its neighbours down.
 */
public final class RestoredDistribution implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MAX_GRADES = 256;
  private static final int BISECTIONS = 50;

  @JsonProperty private final int firstGrade;
  @JsonProperty private final double[] counts;
  private final double total;

  /** The density at the lower and upper edge of each grade, over its mean density. */
  private final double[] lower;

  private final double[] upper;

  @JsonCreator
  private RestoredDistribution(
      @JsonProperty("firstGrade") int firstGrade, @JsonProperty("counts") double[] counts) {
    checkGrades(counts.length);
    this.firstGrade = firstGrade;
    this.counts = counts.clone();
    total = Arrays.stream(counts).map(n -> GradeLoss.requireNonNegative("a count", n)).sum();
    if (total == 0) {
      throw new IllegalArgumentException("expected at least one label, found none");
    }
    lower = new double[counts.length];
    upper = new double[counts.length];
    Arrays.fill(lower, 1);
    Arrays.fill(upper, 1);
    for (int from = 0, to = 0; to <= counts.length; to++) {
      if (to == counts.length || counts[to] == 0) {
        interpolate(from, to);
        from = to + 1;
      }
    }
  }

  /** Restores the distribution from the counts of {@code firstGrade} and each grade after it. */
  public static RestoredDistribution of(int firstGrade, double... counts) {
    return new RestoredDistribution(firstGrade, counts);
  }

  /** The probability per grade at {@code value}, which is in grades; 0 outside the end grades. */
  public double density(double value) {
    double position = value - firstGrade + 0.5;
    if (!(position >= 0 && position <= counts.length)) {
      return 0;
    }
    int k = Math.min((int) position, counts.length - 1);
    double t = position - k;
    double shape = 6 * t * (1 - t) + lower[k] * (1 - t) * (1 - 3 * t) + upper[k] * t * (3 * t - 2);
    return share(k) * Math.max(0, shape);
  }

  /**
   * The value, in grades, below which a share {@code probability}, from 0 to 1, of the distribution
   * lies.
   */
  public double quantile(double probability) {
    if (!(probability >= 0 && probability <= 1)) {
      throw new IllegalArgumentException(
          "expected a probability from 0 to 1, found " + probability);
    }
    int last = IntStream.range(0, counts.length).filter(k -> counts[k] > 0).max().orElseThrow();
    double left = probability;
    int k = 0;
    for (; k < last && left >= share(k); k++) {
      left -= share(k);
    }
    return quantileWithin(k, left / share(k));
  }

  /** Draws {@code count} independent values, in grades; the same seed gives the same values. */
  public double[] sample(int count, long seed) {
    return new Random(seed).doubles(count).map(this::quantile).toArray();
  }

  static void checkGrades(long count) {
    if (count < 2 || count > MAX_GRADES) {
      throw new IllegalArgumentException("expected 2 to " + MAX_GRADES + " grades, found " + count);
    }
  }

  int firstGrade() {
    return firstGrade;
  }

  int grades() {
    return counts.length;
  }

  /** The probability of grade number {@code k}, counted from 0. */
  double share(int k) {
    return counts[k] / total;
  }

  /** A quantile of the values inside grade number {@code k}, counted from 0. */
  double quantileWithin(int k, double probability) {
    double t = 0.5;
    double step = 0.25;
    for (int i = 0; i < BISECTIONS; i++, step /= 2) {
      double below = t * t * (3 - 2 * t) + t * (1 - t) * (lower[k] * (1 - t) - upper[k] * t);
      t += below < probability ? step : -step;
    }
    return firstGrade - 0.5 + k + t;
  }

  /** Sets the edge densities of a run of non-empty grades. */
  private void interpolate(int from, int to) {
    int n = to - from;
    if (n < 2) {
      return;
    }
    double[] slopes = splineSlopes(Arrays.copyOfRange(counts, from, to));
    for (int i = 0; i <= n; i++) {
      int before = from + Math.max(0, i - 1);
      int after = from + Math.min(n - 1, i);
      // A cubic never falls if its end slopes are at most three times its mean slope.
      double limit = 3 * Math.min(counts[before], counts[after]);
      double density = Math.max(0, Math.min(limit, slopes[i]));
      if (i > 0) {
        upper[before] = density / counts[before];
      }
      if (i < n) {
        lower[after] = density / counts[after];
      }
    }
  }

  /**
   * The slopes at the knots of the not-a-knot spline that rises by {@code rises} between them.
   * Commons Math has only the natural spline, which flattens the density of both end grades.
   */
  private static double[] splineSlopes(double[] rises) {
    int n = rises.length;
    if (n == 2) {
      double change = rises[1] - rises[0];
      return new double[] {rises[0] - change / 2, rises[0] + change / 2, rises[1] + change / 2};
    }
    double[][] matrix = new double[n + 1][n + 1];
    double[] right = new double[n + 1];
    for (int i = 1; i < n; i++) {
      System.arraycopy(new double[] {1, 4, 1}, 0, matrix[i], i - 1, 3);
      right[i] = 3 * (rises[i - 1] + rises[i]);
    }
    System.arraycopy(new double[] {2, 4}, 0, matrix[0], 0, 2);
    System.arraycopy(new double[] {4, 2}, 0, matrix[n], n - 1, 2);
    right[0] = 5 * rises[0] + rises[1];
    right[n] = 5 * rises[n - 1] + rises[n - 2];
    return new LUDecomposition(MatrixUtils.createRealMatrix(matrix))
        .getSolver()
        .solve(new ArrayRealVector(right))
        .toArray();
  }
}
