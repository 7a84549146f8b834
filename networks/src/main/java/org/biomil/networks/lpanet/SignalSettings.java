package org.biomil.networks.lpanet;

import org.biomil.data.internal.preprocessing.Normalization;
import org.biomil.networks.internal.Setting;

/** What happens to a signal before it is cropped. */
record SignalSettings(
    @Setting(value = "0", max = 1e6, doc = "resample to this rate in Hz; 0 for the training data's")
        double rate,
    @Setting(value = "0", doc = "lower edge of the pass band in Hz; 0 for none") double lowCut,
    @Setting(value = "0", doc = "upper edge of the pass band in Hz; 0 for none") double highCut,
    @Setting(value = "center", doc = "how each bag is scaled by its own samples")
        Normalization normalization,
    @Setting(value = "true", doc = "scale each channel by the training data's mean and deviation")
        boolean standardize,
    @Setting(value = "0", max = 3600, doc = "seconds of a signal's start repeated at its end")
        double replication,
    @Setting(value = "0", max = 3600, doc = "pad with noise to this many seconds")
        double padSeconds,
    @Setting(value = "0", max = 3600, doc = "most seconds skipped at random at the start")
        double offset,
    @Setting(value = "1", min = 1, max = 64, doc = "offsets averaged in prediction")
        int testOffsets) {}
