package org.biomil.data.internal.dsp;

/** The centre and spread of some values, from which their z-scores follow. */
public record MeanAndDeviation(double mean, double deviation) {
  /** The mean and the population standard deviation; zeros if {@code x} is empty. */
  public static MeanAndDeviation of(float[] x) {
    double mean = mean(x);
    double squares = 0;
    for (float value : x) {
      squares += (value - mean) * (value - mean);
    }
    return new MeanAndDeviation(mean, Math.sqrt(squares / Math.max(1, x.length)));
  }

  /** Likewise in double precision. */
  public static MeanAndDeviation of(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += value;
    }
    double mean = sum / Math.max(1, x.length);
    double squares = 0;
    for (double value : x) {
      squares += (value - mean) * (value - mean);
    }
    return new MeanAndDeviation(mean, Math.sqrt(squares / Math.max(1, x.length)));
  }

  /** The mean and the mean absolute deviation from it. */
  public static MeanAndDeviation absolute(float[] x) {
    double mean = mean(x);
    double distances = 0;
    for (float value : x) {
      distances += Math.abs(value - mean);
    }
    return new MeanAndDeviation(mean, distances / Math.max(1, x.length));
  }

  /** The mean alone; 0 if {@code x} is empty. */
  public static double mean(float[] x) {
    double sum = 0;
    for (float value : x) {
      sum += value;
    }
    return sum / Math.max(1, x.length);
  }

  /** The z-score of {@code value}, clipped to {@code limit} on each side; 0 if it is undefined. */
  public double zScore(double value, double limit) {
    double z = (value - mean) / deviation;
    if (Math.abs(z) <= limit) {
      return z;
    }
    return Double.isNaN(z) ? 0 : Math.copySign(limit, z);
  }
}
