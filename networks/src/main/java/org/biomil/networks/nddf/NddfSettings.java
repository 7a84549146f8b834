package org.biomil.networks.nddf;

import org.biomil.networks.internal.Setting;
import org.biomil.networks.internal.bayes.BayesFamily;
import org.biomil.networks.internal.bayes.DecisionSettings;
import org.biomil.networks.internal.statistics.Covariance;
import org.biomil.networks.internal.statistics.FeatureTransform;

/** The settings of {@code nddf}. */
record NddfSettings(
    Covariance shape,
    @Setting(value = "equal", doc = "the class priors") Priors priors,
    FeatureTransform.Options transform,
    DecisionSettings readout)
    implements BayesFamily.Options {

  /** Where P(class) comes from. */
  enum Priors {
    /** Every class is as likely, as in the paper. */
    EQUAL,
    /** The shares of the training instances, as in quadratic discriminant analysis. */
    INSTANCES
  }

  /** Whether the aggregation rule wants Mahalanobis distances rather than probabilities. */
  boolean poolsDistances() {
    return readout.aggregation().equalsIgnoreCase("mean-distance");
  }
}
