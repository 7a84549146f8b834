package org.biomil.aggregation;

/**
 * What a rule sees of a batch of bags. Unless stated, tensors are {@code [batch, classes,
 * instances]}.
 */
public interface Instances {
  /** {@code log(p / (1 - p))} of each instance; finite even where p is 0 or 1. */
  Tensor logOdds();

  /** The probability p of each class at each instance, from 0 to 1. */
  default Tensor probabilities() {
    return logOdds().sigmoid();
  }

  /** The features that the classifier saw, {@code [batch, features, instances]}. */
  Tensor features();

  /** The rule's own learned values. */
  Parameters parameters();

  /** Whether several prioritised classes of a softmax compete for the bag. */
  boolean contested();

  /**
   * The log-odds of the mean of p, weighted in proportion to {@code exp(logWeights)}. Returns
   * {@code [batch, classes]}.
   */
  default Tensor meanLogOdds(Tensor logWeights) {
    Tensor present = logOdds().logSigmoid().plus(logWeights).logSumExp();
    Tensor absent = logOdds().negate().logSigmoid().plus(logWeights).logSumExp();
    return present.minus(absent);
  }

  /**
   * The log-odds of a bag probability computed from {@link #probabilities()}. Within 0.0001 of 0 or
   * 1, where rounding would take over, the value stops and the gradient is that of the mean. Takes
   * and returns {@code [batch, classes]}.
   */
  default Tensor logOddsOf(Tensor probability) {
    double margin = 1e-4;
    Tensor p = probability.clip(margin, 1 - margin);
    Tensor saturated = probability.below(margin).plus(probability.above(1 - margin));
    Tensor mean = meanLogOdds(p.constant(0));
    return p.over(p.complement()).log().plus(saturated.times(mean.minus(mean.detach())));
  }

  /** The log-weights that keep the instances where {@code condition} is 1 and drop the others. */
  default Tensor only(Tensor condition) {
    return condition.complement().times(-1e30);
  }
}
