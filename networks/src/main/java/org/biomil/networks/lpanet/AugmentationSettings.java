package org.biomil.networks.lpanet;

import org.biomil.data.internal.crops.Augmentation;
import org.biomil.networks.internal.Setting;

/** Random changes to the training signals; see {@link Augmentation}. */
record AugmentationSettings(
    @Setting(value = "0", max = 1, doc = "stretch time by up to this share, either way")
        double stretch,
    @Setting(value = "0.1", max = 5, doc = "change the gain by up to this share, either way")
        double gain,
    @Setting(value = "false", doc = "invert each channel half of the time") boolean polarity,
    @Setting(
            value = "0.1",
            max = 100,
            doc = "most noise added, in standard deviations of the signal")
        double noise,
    @Setting(value = "0", max = 100, doc = "likewise, for a burst of noise in one segment")
        double contamination) {

  Augmentation augmentation() {
    return new Augmentation(stretch, gain, polarity, noise, contamination);
  }
}
