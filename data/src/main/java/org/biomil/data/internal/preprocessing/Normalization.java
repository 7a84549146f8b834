package org.biomil.data.internal.preprocessing;

import org.biomil.data.internal.dsp.MeanAndDeviation;

/** How each channel of a piece of signal is centred and scaled, by its own samples alone. */
public enum Normalization {
  /** Physical values are kept. */
  NONE,
  /** The mean is removed. */
  CENTER,
  /** The mean is removed and the standard deviation becomes one. */
  Z_SCORE,
  /** The mean is removed and the mean absolute value becomes one. */
  MEAN_ABSOLUTE;

  /** Normalises {@code signal} in place; a flat signal becomes zeros. */
  public void apply(float[] signal) {
    if (this == NONE) {
      return;
    }
    MeanAndDeviation size =
        switch (this) {
          case Z_SCORE -> MeanAndDeviation.of(signal);
          case MEAN_ABSOLUTE -> MeanAndDeviation.absolute(signal);
          default -> new MeanAndDeviation(MeanAndDeviation.mean(signal), 1);
        };
    double mean = size.mean();
    double gain = size.deviation() > 0 ? 1 / size.deviation() : 0;
    for (int i = 0; i < signal.length; i++) {
      signal[i] = (float) ((signal[i] - mean) * gain);
    }
  }
}
