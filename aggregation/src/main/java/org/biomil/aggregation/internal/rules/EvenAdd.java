package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Tensor;

/** Eq. 21: the mean of ranks m1, m1 + 2, m1 + 4 and so on up to m2. */
record EvenAdd(Ranks ranks) implements Aggregator {
  @Override
  public Aggregate aggregate(Instances instances) {
    Tensor half = ranks.offset(instances, ranks.m2()).times(0.5);
    Tensor kept = half.above(half.floor()).complement().times(ranks.contains(instances));
    return new Aggregate.Odds(instances.meanLogOdds(instances.only(kept)), ranks.m1());
  }
}
