package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Tensor;

/**
 * Between log-odds and the log-hazard {@code log(-log(1 - p))}, in which products and powers of
 * {@code 1 - p} are sums. Series take over where the closed forms would lose their digits.
 */
final class Hazard {
  private static final double RARE = -5;
  private static final double SMALL = -2.5;
  private static final double LARGEST = 30;

  private Hazard() {}

  /** The log-hazard of log-odds z. */
  static Tensor of(Tensor z) {
    Tensor odds = z.clip(-Float.MAX_VALUE, RARE + 1).exp();
    Tensor series = z.plus(odds.times(odds.times(5.0 / 24).plus(-0.5)));
    Tensor exact = z.clip(RARE - 1, Float.MAX_VALUE).negate().logSigmoid().negate().log();
    return z.below(RARE).choose(series, exact);
  }

  /** {@code log p} of log-hazard h. */
  static Tensor logProbability(Tensor h) {
    Tensor small = h.clip(-Float.MAX_VALUE, SMALL + 1).exp();
    Tensor series = h.plus(small.times(small.times(1.0 / 24).plus(-0.5)));
    Tensor exact = h.clip(SMALL - 1, LARGEST).exp().negate().exp().complement().log();
    return h.below(SMALL).choose(series, exact);
  }

  /** The log-odds of log-hazard h. */
  static Tensor logOdds(Tensor h) {
    return logProbability(h).plus(h.clip(-Float.MAX_VALUE, LARGEST).exp());
  }
}
