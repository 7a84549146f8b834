package org.biomil.networks.generative;

import org.biomil.networks.internal.statistics.LogSpace;

/** How the hidden instance labels are treated when a bag class is scored. */
enum HiddenLabelInference {
  /** They are summed over, which gives the posterior of the bag class. */
  POSTERIOR,
  /** They take their likeliest values, as in the paper's joint MAP inference. */
  MAP;

  /** The log score of two alternatives together. */
  double either(double a, double b) {
    return this == MAP ? Math.max(a, b) : LogSpace.add(a, b);
  }
}
