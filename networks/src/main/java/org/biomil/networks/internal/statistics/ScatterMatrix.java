package org.biomil.networks.internal.statistics;

import java.util.Arrays;

/**
 * The sums from which a {@link Gaussian} follows. Rows can be taken out again, so a round of EM
 * costs only as much as the rows that change class. The rows should be of the order of 1.
 */
public final class ScatterMatrix {
  private final Covariance options;
  private final double[] sums;
  // One row per feature: its products with all features or, for a diagonal covariance, its
  // square.
  private final double[][] products;
  private int count;

  /** The sums of no rows of {@code d} features. */
  public ScatterMatrix(int d, Covariance options) {
    this.options = options;
    this.sums = new double[d];
    this.products = new double[d][options.isFull(d) ? d : 1];
  }

  /** Adds rows, or with a {@code sign} of -1 takes them out. */
  public void add(double[][] x, int sign) {
    if (x.length == 0) {
      return;
    }
    count += sign * x.length;
    Moments.addScaled(sums, sign * x.length, Moments.mean(x));
    double[] origin = new double[sums.length];
    double[][] added =
        options.isFull(sums.length)
            ? Moments.covariance(x, origin)
            : Arrays.stream(Moments.variance(x, origin))
                .mapToObj(v -> new double[] {v})
                .toArray(double[][]::new);
    for (int f = 0; f < sums.length; f++) {
      Moments.addScaled(products[f], sign * Math.max(1, x.length - 1), added[f]);
    }
  }

  /** The Gaussian of the rows, as {@link Gaussian#fit} describes it. There must be some. */
  public Gaussian gaussian() {
    boolean full = options.isFull(sums.length);
    return Gaussian.of(
        count,
        Arrays.stream(sums).map(sum -> sum / count).toArray(),
        (f, g) -> (products[f][full ? g : 0] - sums[f] * sums[g] / count) / Math.max(1, count - 1),
        options);
  }
}
