package org.biomil.aggregation.internal.rules;

import java.util.Arrays;
import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Options;
import org.biomil.aggregation.Tensor;
import org.biomil.data.BadInputException;

/**
 * Eq. 6, 9 and 24: the weighted mean of ranks m1 to m2, which covers max, mean and top-k. Learned
 * weights are a softmax, so they stay positive and keep their sum.
 *
 * @param logWeights one per rank; empty if they are equal and fixed
 */
record RankRange(Ranks ranks, double[] logWeights, boolean learn) implements Aggregator {
  private static final int MAX_WEIGHTS = 64;

  static RankRange plain(Ranks ranks) {
    return new RankRange(ranks, new double[0], false);
  }

  static RankRange of(Ranks ranks, Options options) {
    double[] weights = options.numbers("weights", 1e-9, 1e9);
    boolean learn = options.flag("learn");
    if (weights.length == 0 && !learn) {
      return plain(ranks);
    }
    int size = ranks.m2() - ranks.m1() + 1;
    if (size > MAX_WEIGHTS) {
      throw new BadInputException(
          "aggregation with weights: expected k or m2 to leave at most " + MAX_WEIGHTS + " ranks");
    } else if (weights.length > 0 && weights.length != size) {
      throw new BadInputException(
          "aggregation: expected " + size + " weights, one per rank, found " + weights.length);
    }
    double[] logs = Arrays.copyOf(Arrays.stream(weights).map(Math::log).toArray(), size);
    return new RankRange(ranks, logs, learn);
  }

  @Override
  public Aggregate aggregate(Instances instances) {
    Tensor kept = ranks.logWeights(instances);
    if (logWeights.length == 0) {
      return new Aggregate.Average(kept);
    }
    Tensor w = learn ? instances.parameters().vector("w", logWeights) : kept.constant(logWeights);
    Tensor offset = ranks.offset(instances, ranks.m2());
    for (int i = 0; i < logWeights.length; i++) {
      kept = kept.plus(offset.above(i - 1).times(offset.below(i + 1)).times(w.slice(i, i + 1)));
    }
    return new Aggregate.Average(kept);
  }
}
