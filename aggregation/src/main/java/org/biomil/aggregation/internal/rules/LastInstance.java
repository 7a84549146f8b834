package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Tensor;

/** The last instance, which under recurrent regression (Eq. 28) has seen all the others. */
final class LastInstance implements Aggregator {
  @Override
  public Aggregate aggregate(Instances instances) {
    Tensor z = instances.logOdds();
    return new Aggregate.Average(instances.only(z.position().plus(2).above(z.count())));
  }
}
