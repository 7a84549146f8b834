package org.biomil.networks.internal.statistics;

import java.util.Arrays;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.dsp.MeanAndDeviation;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;

/**
 * How one feature is brought to scale: an optional logarithm, then centring and dividing.
 *
 * @param floor if positive, the logarithm is taken and smaller values are raised to this
 * @param deviation after any logarithm; 0 for a feature that was constant or always missing
 * @param whole whether every training value was a whole number
 */
record FeatureScale(double floor, double mean, double deviation, boolean whole) {
  private static final double MAX_VALUE = 1e100;
  static final double MAX_SCORE = 1e6;

  /** When to take the logarithm. */
  enum Log {
    NEVER,
    /** If the values are positive, skewed to the right and more symmetric after it. */
    IF_SKEWED,
    ALWAYS
  }

  static FeatureScale fit(String name, double[] column, Log log) {
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;
    boolean whole = true;
    double[] values = new double[column.length];
    int count = 0;
    for (double value : column) {
      if (!Double.isNaN(value)) {
        values[count++] = value;
        min = Math.min(min, value);
        max = Math.max(max, value);
        whole &= value == Math.rint(value);
      }
    }
    if (min < -MAX_VALUE || max > MAX_VALUE) {
      throw new BadInputException(
          "feature " + name + ": expected values within 1e100, found " + min + " to " + max);
    }
    if (log == Log.ALWAYS && min <= 0) {
      throw new BadInputException(
          "feature " + name + ": expected positive values to take the log of, found " + min);
    }
    if (!(max > min)) {
      return new FeatureScale(0, count == 0 ? 0 : min, 0, whole);
    }
    values = count == values.length ? values : Arrays.copyOf(values, count);
    MeanAndDeviation plain = MeanAndDeviation.of(values);
    double skew = log == Log.IF_SKEWED && min > 0 ? skew(values, plain) : 0;
    if (log == Log.ALWAYS || skew > 0.5) {
      for (int i = 0; i < count; i++) {
        values[i] = Math.log(values[i]);
      }
      MeanAndDeviation logged = MeanAndDeviation.of(values);
      if (log == Log.ALWAYS || Math.abs(skew(values, logged)) < skew) {
        return new FeatureScale(min / 10, logged.mean(), logged.deviation(), whole);
      }
    }
    return new FeatureScale(0, plain.mean(), plain.deviation(), whole);
  }

  static FeatureScale unpack(Unpacker in) {
    return new FeatureScale(in.number(), in.number(), in.number(), in.number() != 0);
  }

  void pack(Packer out) {
    out.number(floor).number(mean).number(deviation).number(whole ? 1 : 0);
  }

  /** The z-score of {@code value}: 0 if it is missing, and bounded so that squares stay finite. */
  double score(double value) {
    return new MeanAndDeviation(mean, deviation)
        .zScore(floor > 0 ? Math.log(Math.max(value, floor)) : value, MAX_SCORE);
  }

  /** The value that has z-score {@code z}. */
  double value(double z) {
    double value = floor > 0 ? Math.exp(mean + z * deviation) : mean + z * deviation;
    return whole ? Math.max(Math.rint(value), floor > 0 ? 1 : -MAX_VALUE) : value;
  }

  private static double skew(double[] values, MeanAndDeviation scale) {
    double cubes = 0;
    for (double value : values) {
      double z = scale.zScore(value, MAX_SCORE);
      cubes += z * z * z;
    }
    return cubes / values.length;
  }
}
