package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Options;
import org.biomil.aggregation.Tensor;

/** The r of Eq. 16 and 17. It is learned as its logarithm, so it stays positive. */
record Sharpness(double r, boolean learn) {
  static Sharpness of(Options options, double fallback) {
    return new Sharpness(options.number("r", fallback, 0.1, 1000), options.flag("learn"));
  }

  Tensor log(Instances instances) {
    return learn
        ? instances.parameters().vector("log-r", Math.log(r)).clip(Math.log(0.05), Math.log(2000))
        : instances.logOdds().constant(Math.log(r));
  }
}
