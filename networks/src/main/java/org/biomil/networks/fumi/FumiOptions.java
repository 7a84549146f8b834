package org.biomil.networks.fumi;

import org.biomil.networks.internal.Setting;

/** The settings of {@code dl-fumi}. */
record FumiOptions(
    @Setting(value = "3", min = 1, max = 64, doc = "target atoms, T") int targetAtoms,
    @Setting(value = "100", doc = "weight of the penalty on background atoms that resemble targets")
        double gamma,
    @Setting(value = "90", doc = "how fast P(target) rises with the background's error")
        double beta,
    @Setting(value = "0.3", min = 1e-6, doc = "weight of instances in positive bags") double psi,
    @Setting(value = "30", min = 1, max = 1e5, doc = "most EM iterations") int iterations,
    DetectionSettings detection) {}
