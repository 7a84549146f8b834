package org.biomil.networks.generative;

import org.biomil.networks.internal.Setting;
import org.biomil.networks.internal.bayes.BayesFamily;
import org.biomil.networks.internal.bayes.DecisionSettings;
import org.biomil.networks.internal.statistics.Covariance;
import org.biomil.networks.internal.statistics.FeatureTransform;

/** The settings of {@code fib}. */
record FibSettings(
    @Setting(value = "svm", doc = "the model of an instance's class") ClassifierKind classifier,
    @Setting(
            value = "1",
            min = 1e-9,
            doc = "svm and logistic: C, the weight of errors against smoothness")
        double cost,
    @Setting(value = "0", doc = "svm: the kernel's gamma; 0 for 1 / features") double gamma,
    @Setting(value = "7", min = 1, max = 1000, doc = "knn: the number of neighbours") int neighbors,
    Covariance shape,
    EmSettings em,
    FeatureTransform.Options transform,
    DecisionSettings readout)
    implements BayesFamily.Options {}
