package org.biomil.networks.fumi;

import org.biomil.data.BadInputException;
import org.biomil.data.internal.preprocessing.Normalization;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.biomil.networks.internal.Setting;

/** How a signal becomes instances and bags, and confidences become beats. */
record Sensing(
    @Setting(value = "0.4", min = 0.1, max = 20, doc = "lower edge of the pass band in Hz")
        double low,
    @Setting(value = "10", min = 2, max = 45, doc = "upper edge of the pass band in Hz")
        double high,
    @Setting(value = "91", min = 11, max = 201, doc = "samples of an instance at 100 Hz; odd")
        int width,
    @Setting(value = "1", min = 1, max = 16, doc = "instances per channel in a positive bag")
        int bagSize,
    @Setting(value = "true", doc = "flatten the spectrum before instances are cut") boolean flatten,
    @Setting(
            value = "true",
            doc =
                "learn each channel's delay from the reference, and take troughs as candidates too")
        boolean align,
    @Setting(value = "sequence", doc = "how beats are chosen from the confidences") Choice choice) {
  /** The rate at which every signal is analysed, in Hz. */
  static final double RATE = 100;

  private static final int ORDER = 3;

  /** How beats are chosen. */
  enum Choice {
    /** The likeliest sequence of beats. */
    SEQUENCE,
    /** Wherever two channels pass a threshold together. */
    VOTING
  }

  Sensing {
    if (width % 2 == 0 || width < 11 || width > 201) {
      throw new BadInputException(
          "setting width: expected an odd number from 11 to 201, found " + width);
    }
    if (!(low >= 0.1 && high >= low + 1 && high <= 45)) {
      throw new BadInputException(
          "settings low and high: expected a band at least 1 Hz wide within 0.1 to 45 Hz, found "
              + low
              + " to "
              + high
              + " Hz");
    }
  }

  /** The paper's Butterworth band-pass of six poles, run in both directions. */
  Preprocessing filter() {
    return new Preprocessing(RATE, low, high, ORDER, Normalization.NONE);
  }
}
