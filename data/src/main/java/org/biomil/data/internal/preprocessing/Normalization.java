package org.biomil.data.internal.preprocessing;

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
    double sum = 0;
    for (float value : signal) {
      sum += value;
    }
    double mean = sum / signal.length;
    double spread = this == CENTER ? 1 : spread(signal, mean);
    double gain = spread > 0 ? 1 / spread : 0;
    for (int i = 0; i < signal.length; i++) {
      signal[i] = (float) ((signal[i] - mean) * gain);
    }
  }

  private double spread(float[] signal, double mean) {
    double squares = 0;
    double absolutes = 0;
    for (float value : signal) {
      squares += (value - mean) * (value - mean);
      absolutes += Math.abs(value - mean);
    }
    return this == Z_SCORE ? Math.sqrt(squares / signal.length) : absolutes / signal.length;
  }
}
