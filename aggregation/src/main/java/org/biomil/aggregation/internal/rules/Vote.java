package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Tensor;

/**
 * The vote of Hamilton-Wright et al.: each instance backs its likeliest class. The mean probability
 * is added as one further vote, which breaks ties and carries the gradient but overturns no lead.
 */
final class Vote implements Aggregator {
  private static final double TINY = 1e-12;

  @Override
  public Aggregate aggregate(Instances instances) {
    Tensor logOdds = instances.logOdds();
    Tensor voters =
        instances.contested()
            ? logOdds.maxChannels().above(logOdds).complement()
            : logOdds.above(0);
    Tensor present = voters.sum().plus(logOdds.sigmoid().mean());
    Tensor absent = voters.complement().sum().plus(logOdds.negate().sigmoid().mean());
    return new Aggregate.Evidence(present.plus(TINY).log(), absent.plus(TINY).log());
  }
}
