package org.biomil.networks.generative;

import org.biomil.networks.internal.Setting;
import org.biomil.networks.internal.bayes.BayesFamily;
import org.biomil.networks.internal.bayes.DecisionSettings;
import org.biomil.networks.internal.statistics.Covariance;
import org.biomil.networks.internal.statistics.FeatureTransform;

/** The settings of {@code bif}. */
record BifSettings(
    @Setting(value = "gaussian", doc = "the model of each class's features") DensityKind density,
    Covariance shape,
    @Setting(
            value = "1",
            min = 1e-9,
            doc = "imagined instances of each compatible class in each class of bag")
        double pseudoCount,
    @Setting(
            value = "true",
            doc =
                "in the first round, take an abnormal bag's instances to be normal as often as not")
        boolean evenStart,
    EmSettings em,
    FeatureTransform.Options transform,
    DecisionSettings readout)
    implements BayesFamily.Options {}
