package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Options;
import org.biomil.aggregation.Tensor;

/**
 * Ranks m1 to m2, from 1, of the instances sorted by falling probability. A range that passes the
 * end of a bag stops there, so a bag with fewer than m1 instances keeps its lowest.
 */
public record Ranks(int m1, int m2) {
  static final int ALL = 1_000_000_000;

  static Ranks of(Options options) {
    int m1 = options.whole("m1", 1, 1, ALL);
    return new Ranks(m1, options.whole("m2", ALL, m1, ALL));
  }

  static Ranks top(Options options) {
    return new Ranks(1, options.whole("k", 3, 1, ALL));
  }

  /** Log-weights that keep this range. */
  public Tensor logWeights(Instances instances) {
    return instances.only(contains(instances));
  }

  /** 1 for the instances in this range, otherwise 0. */
  Tensor contains(Instances instances) {
    if (m2 == ALL) {
      return m1 == 1 ? instances.logOdds().position().above(-1) : offset(instances, m1).above(-1);
    }
    Tensor offset = offset(instances, m2);
    Tensor within = offset.below(m2 - m1 + 1);
    return m1 == 1 ? within : within.times(offset.above(-1));
  }

  /** How many ranks each instance lies past the first of the range, exact below rank limit. */
  Tensor offset(Instances instances, int limit) {
    Tensor rank = instances.logOdds().rank(limit);
    return m1 == 1 ? rank : rank.minus(rank.count().clip(1, m1).plus(-1));
  }

  /** How many instances of a bag of {@code bagSize} are in this range. */
  double size(double bagSize) {
    return Math.max(1, Math.min(bagSize, m2) - m1 + 1);
  }
}
