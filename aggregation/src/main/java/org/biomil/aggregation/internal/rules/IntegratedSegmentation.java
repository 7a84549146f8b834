package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;

/** Eq. 15, integrated segmentation and recognition: the bag's odds are the sum of the odds. */
record IntegratedSegmentation(Ranks ranks) implements Aggregator {
  @Override
  public Aggregate aggregate(Instances instances) {
    return new Aggregate.Odds(
        instances.logOdds().plus(ranks.logWeights(instances)).logSumExp(), ranks.m1());
  }

  @Override
  public double neutralLogOdds(double bagSize) {
    return -Math.log(ranks.size(bagSize));
  }
}
