package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Tensor;

/** Eq. 16: {@code mean(p^r)^(1/r)}, which is the mean at r = 1 and nears the max as r grows. */
record GeneralisedMean(Ranks ranks, Sharpness r) implements Aggregator {
  @Override
  public Aggregate aggregate(Instances instances) {
    Tensor logR = r.log(instances);
    Tensor kept = ranks.logWeights(instances);
    Tensor z = instances.logOdds();
    Tensor present = z.logSigmoid().times(logR.exp()).plus(kept).logSumExp();
    Tensor absent = Hazard.logProbability(Hazard.of(z.negate()).plus(logR)).plus(kept).logSumExp();
    Tensor root = Hazard.logOdds(Hazard.of(absent.minus(present)).minus(logR)).negate();
    return new Aggregate.Odds(root, ranks.m1());
  }
}
