package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Tensor;

/** Eq. 6 of Hamilton-Wright et al.: the product of each class's probabilities, renormalised. */
final class BayesProduct implements Aggregator {
  @Override
  public Aggregate aggregate(Instances instances) {
    Tensor logOdds = instances.logOdds();
    return new Aggregate.Evidence(logOdds.logSigmoid().sum(), logOdds.negate().logSigmoid().sum());
  }
}
