package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Tensor;

/** Eq. 17: {@code log(mean(exp(r p))) / r}, between the mean and, as r grows, the max. */
record LogSumExp(Ranks ranks, Sharpness r) implements Aggregator {
  @Override
  public Aggregate aggregate(Instances instances) {
    Tensor scale = r.log(instances).exp();
    Tensor kept = ranks.contains(instances);
    Tensor exponent = instances.probabilities().times(scale).plus(instances.only(kept));
    Tensor shift = exponent.detach().max();
    Tensor logMean = exponent.minus(shift).exp().sum().over(kept.sum()).log().plus(shift);
    return new Aggregate.Odds(instances.logOddsOf(logMean.over(scale)), ranks.m1());
  }
}
