package org.biomil.data.internal.dsp;

/** The mean and standard deviation of a channel's samples. */
public record MeanAndDeviation(double mean, double deviation) {
  /** The level of {@code x}; zeros if it is empty. */
  public static MeanAndDeviation of(float[] x) {
    double sum = 0;
    for (float value : x) {
      sum += value;
    }
    double mean = sum / Math.max(1, x.length);
    double squares = 0;
    for (float value : x) {
      squares += (value - mean) * (value - mean);
    }
    return new MeanAndDeviation(mean, Math.sqrt(squares / Math.max(1, x.length)));
  }
}
