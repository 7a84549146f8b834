package org.biomil.networks.lpanet;

import org.biomil.networks.internal.Setting;

/** What the instances of a signal are. */
record CropSettings(
    @Setting(value = "auto", doc = "the instances; auto is beats for an ECG, else features")
        Kind crops,
    @Setting(value = "0", max = 1 << 22, doc = "samples per crop; 0 to suit the kind of crop")
        int cropWidth,
    @Setting(value = "0", max = 1 << 22, doc = "samples between sliding crops; 0 for half a crop")
        int cropStride,
    @Setting(value = "8", min = 1, max = 4096, doc = "crops per bag, with crops=count")
        int cropCount,
    @Setting(value = "true", doc = "end with a sliding crop that reaches the last sample")
        boolean lastCrop,
    @Setting(value = "false", doc = "also give each instance its difference from the bag's mean")
        boolean meanDifference,
    @Setting(
            value = "1",
            min = 1,
            max = 2048,
            doc = "the channel, from 1, that crops=beats finds beats in")
        int lead,
    @Setting(value = "0.3", max = 1, doc = "share of training bags whose beat timing is hidden")
        double timingDropout) {

  /** The ways to crop. */
  enum Kind {
    /** {@link #BEATS} for an ECG, otherwise {@link #FEATURES}. */
    AUTO,
    /** Transformed-features mode: positions of the last feature maps. */
    FEATURES,
    /** Raw-data mode with a sliding window, Eq. 3. */
    SLIDING,
    /** Crops that do not overlap. */
    CONSECUTIVE,
    /** The same number of crops from a signal of any length. */
    COUNT,
    /** Crops centred on peaks of energy. */
    PEAKS,
    /** Crops of different sizes, one per peak of energy. */
    CYCLES,
    /** Heartbeats of an ECG beside the strip's typical beat. */
    BEATS,
    /** The whole signal as one instance. */
    WHOLE
  }
}
