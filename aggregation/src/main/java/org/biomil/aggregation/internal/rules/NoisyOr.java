package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Tensor;

/** Eq. 14: {@code 1 - prod(1 - p)}, computed as a sum of hazards. */
record NoisyOr(Ranks ranks) implements Aggregator {
  @Override
  public Aggregate aggregate(Instances instances) {
    Tensor hazard = Hazard.of(instances.logOdds()).plus(ranks.logWeights(instances)).logSumExp();
    return new Aggregate.Odds(Hazard.logOdds(hazard), ranks.m1());
  }

  @Override
  public double neutralLogOdds(double bagSize) {
    return Math.log(Math.expm1(Math.log(2) / ranks.size(bagSize)));
  }
}
