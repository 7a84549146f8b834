package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Options;
import org.biomil.aggregation.Tensor;

/**
 * Eq. 18: a sigmoid step of slope a at a mean probability of b, rescaled to run from 0 to 1. Each
 * class learns its own b, as a logit so that it stays between 0 and 1.
 */
record NoisyAnd(Ranks ranks, double a, double b) implements Aggregator {
  static NoisyAnd of(Options options) {
    return new NoisyAnd(
        Ranks.of(options),
        options.number("a", 10, 0.1, 1000),
        options.number("b", 0.5, 0.001, 0.999));
  }

  @Override
  public Aggregate aggregate(Instances instances) {
    Tensor mean = instances.meanLogOdds(ranks.logWeights(instances));
    Tensor shift = instances.parameters().vector("b", new double[mean.channels()]);
    Tensor threshold = shift.plus(Math.log(b / (1 - b)));
    Tensor logOdds = rise(mean, threshold).minus(rise(mean.negate(), threshold.negate()));
    return new Aggregate.Odds(logOdds, ranks.m1());
  }

  /** The logarithm of the numerator, by s(u) - s(v) = s(u) s(-v) (1 - exp(v - u)). */
  private Tensor rise(Tensor mean, Tensor threshold) {
    Tensor ab = threshold.sigmoid().times(a);
    Tensor u = mean.sigmoid().times(a).minus(ab);
    return u.logSigmoid()
        .plus(ab.logSigmoid())
        .plus(Hazard.logProbability(mean.logSigmoid().plus(Math.log(a))));
  }
}
