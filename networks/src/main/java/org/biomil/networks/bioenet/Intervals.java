package org.biomil.networks.bioenet;

import java.util.Arrays;
import org.biomil.data.BadInputException;

/**
 * Split conformal intervals, in positions. A held-out bag's miss is the distance from its estimate
 * to the nearest value that its grade stands for. An interval spans, in full, every grade within
 * the calibrated miss of the estimate. So with the stated probability it holds the whole of the
 * bag's grade, and with it the true value, although no true value was ever seen.
 *
 * @param coarse whether labels are grades; otherwise they are exact, and nothing is widened
 * @param bagMiss the calibrated miss of a bag's estimate
 * @param windowMiss that of a single window's, against the label of its bag
 */
record Intervals(boolean coarse, double bagMiss, double windowMiss) {
  /** A miss that spans any scale. JSON has no infinity. */
  static final double UNKNOWN = 1e6;

  Intervals {
    if (!(bagMiss >= 0 && windowMiss >= 0)) {
      throw new BadInputException(
          "expected interval margins of 0 or more, found " + bagMiss + " and " + windowMiss);
    }
  }

  static Intervals unknown(boolean coarse) {
    return new Intervals(coarse, UNKNOWN, UNKNOWN);
  }

  /** The miss of rank {@code ceil((n + 1) coverage)}, or {@link #UNKNOWN} if n is too small. */
  static double quantile(double[] misses, double coverage) {
    int rank = (int) Math.ceil((misses.length + 1) * coverage - 1e-9);
    return Arrays.stream(misses).sorted().skip(rank - 1L).findFirst().orElse(UNKNOWN);
  }

  double miss(double estimate, double label) {
    return Math.max(0, Math.abs(estimate - label) - (coarse ? 0.5 : 0));
  }

  /** The lower and upper end in the labels' units. */
  double[] around(double estimate, double miss, GradeScale scale) {
    double lower = estimate - miss;
    double upper = estimate + miss;
    return new double[] {
      scale.value(coarse ? Math.ceil(lower - 0.5) - 0.5 : lower),
      scale.value(coarse ? Math.floor(upper + 0.5) + 0.5 : upper)
    };
  }
}
