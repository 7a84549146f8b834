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

  @Override
  public Aggregate aggregate(Instances instances) {
    Tensor logOdds = instances.logOdds();
    Tensor voters =
        instances.contested()
            ? logOdds.maxChannels().above(logOdds).complement()
            : logOdds.above(0);
    return new Aggregate.Evidence(
        logVotes(voters, logOdds), logVotes(voters.complement(), logOdds.negate()));
  }

  /**
   * Without voters only the mean is left, whose logarithm keeps its gradient however small it is.
   */
  private static Tensor logVotes(Tensor voters, Tensor logOdds) {
    Tensor logMean = logOdds.logSigmoid().logSumExp().minus(voters.count().log());
    Tensor votes = voters.sum();
    return votes.above(0).choose(votes.clip(1, Float.MAX_VALUE).plus(logMean.exp()).log(), logMean);
  }
}
