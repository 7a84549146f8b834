package org.biomil.networks.fumi;

import org.biomil.networks.internal.Setting;
import org.biomil.networks.internal.heartbeat.HeartbeatSettings;
import org.biomil.networks.internal.statistics.FeatureTransform;

/** The settings that both families share: all that comes before and after the dictionary. */
record DetectionSettings(
    @Setting(value = "3", min = 1, max = 192, doc = "background atoms, M") int backgroundAtoms,
    @Setting(value = "0.005", max = 1, doc = "weight of the codes' L1 norm") double lambda,
    @Setting(value = "20", min = 1, max = 1000, doc = "ISTA steps per sparse coding") int istaSteps,
    @Setting(
            value = "1000",
            min = 1e-6,
            doc = "added to the background's variances, as a multiple of their mean")
        double ridge,
    HeartbeatSettings sensing,
    FeatureTransform.Options features) {
  HybridDetector detector(Dictionary dictionary, UnitLengthBags bags) {
    return new HybridDetector(
        dictionary, HybridDetector.directions(bags.negativeInstances(), ridge), lambda, istaSteps);
  }
}
