package org.biomil.training;

import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;

/**
 * McNemar's test of whether two classifiers err equally often on the same bags, which it takes to
 * be independent of one another.
 *
 * @param improved the bags that only the second classifier got right
 * @param degraded the bags that only the first got right
 */
public record McNemar(int improved, int degraded) {
  private static final double TAIL = 0.025;

  /** Checks that neither count is negative. */
  public McNemar {
    if (improved < 0 || degraded < 0) {
      throw new IllegalArgumentException(
          "expected counts of bags, found " + improved + " and " + degraded);
    }
  }

  /**
   * The statistic with continuity correction, (|improved - degraded| - 1)^2 / (improved +
   * degraded); 0 if the classifiers never differ.
   */
  public double chiSquared() {
    double excess = Math.abs(improved - degraded) - 1.0;
    return improved + degraded == 0 ? 0 : excess * excess / (improved + degraded);
  }

  /** The two-sided p value of {@link #chiSquared} with one degree of freedom. */
  public double approximateP() {
    return Erf.erfc(Math.sqrt(chiSquared() / 2));
  }

  /** The two-sided p value from the binomial distribution. */
  public double exactP() {
    int fewer = Math.min(improved, degraded);
    int more = Math.max(improved, degraded);
    return more == 0 ? 1 : Math.min(1, 2 * Beta.regularizedBeta(0.5, more, fewer + 1.0));
  }

  /** {@code improved / degraded}: infinite if none was degraded, NaN if they never differ. */
  public double oddsRatio() {
    return (double) improved / degraded;
  }

  /** The exact (Clopper and Pearson) 95% interval of {@link #oddsRatio}. */
  public Interval oddsRatioInterval() {
    return new Interval(lowestOdds(improved, degraded), 1 / lowestOdds(degraded, improved));
  }

  private static double lowestOdds(int yes, int no) {
    double p =
        yes == 0 ? 0 : new BetaDistribution(yes, no + 1.0).inverseCumulativeProbability(TAIL);
    return p / (1 - p);
  }
}
