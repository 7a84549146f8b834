package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Tensor;

/**
 * Eq. 8 and 26: the mean of the larger of the two sides of 0.5, the lower side in a tie. Eq. 11:
 * among several prioritised classes, the mean of the voters of the one with most votes, or of all
 * instances if none has any.
 */
final class MajorityVote implements Aggregator {
  @Override
  public Aggregate aggregate(Instances instances) {
    Tensor voters = instances.logOdds().above(0);
    Tensor votes = voters.sum();
    Tensor carried = instances.contested() ? votes.above(0) : votes.times(2).above(voters.count());
    return new Aggregate.Elected(
        instances.only(carried.choose(voters, voters.complement())), votes);
  }
}
