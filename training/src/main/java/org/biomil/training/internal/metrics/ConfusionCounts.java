package org.biomil.training.internal.metrics;

/** The four counts of a yes-or-no decision. A ratio with nothing under it is NaN. */
public record ConfusionCounts(double hits, double falseAlarms, double misses, double rejections) {
  /** The share of true cases that were found; also called recall. */
  public double sensitivity() {
    return hits / (hits + misses);
  }

  /** The share of other cases that were passed over. */
  public double specificity() {
    return rejections / (rejections + falseAlarms);
  }

  /** The share of calls that were right; 0 if there were true cases and none was called. */
  public double precision() {
    return hits + falseAlarms == 0 && misses > 0 ? 0 : hits / (hits + falseAlarms);
  }

  /** The harmonic mean of sensitivity and precision. */
  public double f1() {
    return 2 * hits / (2 * hits + falseAlarms + misses);
  }

  /** The sum of both. */
  public ConfusionCounts plus(ConfusionCounts other) {
    return new ConfusionCounts(
        hits + other.hits,
        falseAlarms + other.falseAlarms,
        misses + other.misses,
        rejections + other.rejections);
  }
}
