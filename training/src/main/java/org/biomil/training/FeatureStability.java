package org.biomil.training;

/**
 * How steady one feature's mean in one class is over the training sides of the folds: a row of
 * Table 4 in Hamilton-Wright et al., "Bayesian aggregation versus majority vote in the
 * characterization of non-specific arm pain based on quantitative needle electromyography".
 *
 * @param log whether the figures are of the feature's natural logarithm
 * @param label the class of the bags whose instances are summarised
 * @param mean the mean over the folds of the feature's mean
 * @param deviationOfMean the standard deviation over the folds of its mean
 * @param meanDeviation the mean over the folds of its standard deviation s
 * @param t the distance from the normal class's mean, over sqrt((s^2 + s_normal^2) / folds)
 */
public record FeatureStability(
    String feature,
    boolean log,
    String label,
    double mean,
    double deviationOfMean,
    double meanDeviation,
    double t) {
  /** The paper's Eq. 7: {@code deviationOfMean / meanDeviation}. Small means steady. */
  public double psi() {
    return deviationOfMean / meanDeviation;
  }
}
