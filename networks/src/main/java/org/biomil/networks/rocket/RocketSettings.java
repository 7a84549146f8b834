package org.biomil.networks.rocket;

import org.biomil.networks.internal.Setting;

/** The settings of {@code rocket}. */
record RocketSettings(
    @Setting(value = "0", max = 1e6, doc = "Hz to resample to; 0 for the usual rate of the bags")
        double rate,
    @Setting(
            name = "crop-count",
            value = "64",
            min = 1,
            max = 1024,
            doc = "instances in a bag of the usual length")
        int frames,
    @Setting(value = "32", max = 512, doc = "random kernels in each group; 0 for none") int kernels,
    @Setting(value = "true", doc = "use the energies of third-octave bands") boolean bandEnergies,
    @Setting(value = "true", doc = "analyse the signal's envelope as well as the signal")
        boolean envelope,
    @Setting(value = "0", doc = "L2 penalty on the model of whole bags; 0 to choose on validation")
        double penalty,
    @Setting(value = "1", min = 1e-6, doc = "L2 penalty on the model of single instances")
        double eventPenalty) {}
