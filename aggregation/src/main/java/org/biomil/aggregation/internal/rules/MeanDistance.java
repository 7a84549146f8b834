package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Tensor;

/**
 * The mean discriminant of Hamilton-Wright et al. With minus each class's distance as an instance's
 * logits, the bag gets the softmax of minus the mean distances: the geometric mean, renormalised.
 */
final class MeanDistance implements Aggregator {
  @Override
  public Aggregate aggregate(Instances instances) {
    Tensor logOdds = instances.logOdds();
    return new Aggregate.Evidence(
        logOdds.logSigmoid().mean(), logOdds.negate().logSigmoid().mean());
  }
}
