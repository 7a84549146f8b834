package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Tensor;

/** Eq. 19: {@code sum(p^2) / sum(p)}, the mean of p weighted by p. */
record LinearSoftmax(Ranks ranks) implements Aggregator {
  @Override
  public Aggregate aggregate(Instances instances) {
    Tensor logWeights = instances.logOdds().logSigmoid().plus(ranks.logWeights(instances));
    return new Aggregate.Odds(instances.meanLogOdds(logWeights), ranks.m1());
  }
}
