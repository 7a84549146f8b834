package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Options;
import org.biomil.aggregation.Tensor;

/** Eq. 7, 10 and 25: the mean of the probabilities from p1 to p2, or of all if there are none. */
record AdaptiveAverage(double p1, double p2) implements Aggregator {
  static AdaptiveAverage of(Options options) {
    double p1 = options.number("p1", 0.5, 0, 1);
    return new AdaptiveAverage(p1, options.number("p2", 1, p1, 1));
  }

  @Override
  public Aggregate aggregate(Instances instances) {
    Tensor p = instances.probabilities().clip(0, 1);
    Tensor outside = p.below(p1).plus(p.above(p2));
    Tensor dropped = outside.times(outside.complement().max());
    return new Aggregate.Average(instances.only(dropped.complement()));
  }
}
