package org.biomil.networks.internal.statistics;

import org.biomil.data.BadInputException;
import org.biomil.networks.internal.Setting;

/** How a covariance is estimated, to nest in a family's settings. */
public record Covariance(
    @Setting(value = "full", doc = "whether features may correlate within a class") Form covariance,
    @Setting(value = "0", max = 1, doc = "weight of the identity matrix in each covariance")
        double shrinkage) {

  /** The most features that a full covariance takes. */
  public static final int MAX_FULL = 2000;

  /** Which entries are estimated. */
  public enum Form {
    /** The variances alone. */
    DIAGONAL,
    /** All of them. */
    FULL
  }

  /** Whether the covariance is full, which is refused for too many features. */
  boolean isFull(int features) {
    if (covariance == Form.FULL && features > MAX_FULL) {
      throw new BadInputException(
          "a full covariance takes at most "
              + MAX_FULL
              + " features, found "
              + features
              + "; set covariance=diagonal");
    }
    return covariance == Form.FULL;
  }

  /** A full covariance if {@code features} allows one, otherwise a diagonal one. */
  public static Covariance fullest(int features, double shrinkage) {
    return new Covariance(features <= MAX_FULL ? Form.FULL : Form.DIAGONAL, shrinkage);
  }
}
