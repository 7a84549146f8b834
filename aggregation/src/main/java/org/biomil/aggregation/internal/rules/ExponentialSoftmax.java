package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Tensor;

/** Eq. 20: the mean of p weighted by {@code exp(p)}. */
record ExponentialSoftmax(Ranks ranks) implements Aggregator {
  @Override
  public Aggregate aggregate(Instances instances) {
    Tensor logWeights = instances.probabilities().plus(ranks.logWeights(instances));
    return new Aggregate.Odds(instances.meanLogOdds(logWeights), ranks.m1());
  }
}
