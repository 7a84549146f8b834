package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Options;
import org.biomil.aggregation.Parameters;
import org.biomil.aggregation.Tensor;

/**
 * Eq. 13: weights in proportion to {@code exp(w tanh(V f + b))} of the features f. The gate of
 * Ilse, Tomczak and Welling, "Attention-based Deep Multiple Instance Learning", multiplies the tanh
 * by {@code sigmoid(U f + c)}.
 */
record AttentionRule(int size, boolean perClass, boolean gated) implements Aggregator {
  static AttentionRule of(Options options, boolean gated) {
    return new AttentionRule(options.whole("size", 32, 1, 4096), options.flag("per-class"), gated);
  }

  @Override
  public Aggregate aggregate(Instances instances) {
    Parameters parameters = instances.parameters();
    Tensor hidden = parameters.dense("v", instances.features(), size).tanh();
    if (gated) {
      hidden = hidden.times(parameters.dense("u", instances.features(), size).sigmoid());
    }
    int outputs = perClass ? instances.logOdds().channels() : 1;
    return new Aggregate.Attention(parameters.linear("w", hidden, outputs));
  }
}
