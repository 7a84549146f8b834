package org.biomil.networks.bioenet;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.dsp.MeanAndDeviation;
import org.biomil.data.internal.preprocessing.Normalization;

/**
 * How one channel of a window is brought to a size of about one: {@code (normalization(x) - offset)
 * / spread}.
 */
record ChannelScale(Normalization normalization, double offset, double spread) {
  private static final double LEAST_CORRELATION = 0.15;
  static final float LIMIT = 1000;

  /** What the network may see of a signal's size. */
  enum Kind {
    /** The level or amplitude is kept if it varies with the training labels. */
    AUTO,
    /** Neither: each window is centred and divided by its mean absolute value. */
    WINDOW,
    /** The amplitude: each window is centred, and all share one divisor. */
    AMPLITUDE,
    /** Both: all windows share one centre and one divisor. */
    LEVEL
  }

  ChannelScale {
    if (!(spread > 0 && Double.isFinite(offset))) {
      throw new BadInputException(
          "expected a channel scale above 0, found " + spread + " at " + offset);
    }
  }

  /** Fits the scale to one window of each training bag. */
  static ChannelScale fit(Kind kind, MeanAndDeviation[] sizes, double[] labels) {
    double[] levels = Arrays.stream(sizes).mapToDouble(MeanAndDeviation::mean).toArray();
    double[] amplitudes = Arrays.stream(sizes).mapToDouble(MeanAndDeviation::deviation).toArray();
    double amplitude = StatUtils.percentile(amplitudes, 50);
    if (kind == Kind.LEVEL || (kind == Kind.AUTO && related(levels, labels, LEAST_CORRELATION))) {
      double level = StatUtils.percentile(levels, 50);
      double wander =
          StatUtils.percentile(Arrays.stream(levels).map(x -> Math.abs(x - level)).toArray(), 50);
      return new ChannelScale(Normalization.NONE, level, orOne(amplitude + wander));
    }
    if (kind == Kind.AMPLITUDE
        || (kind == Kind.AUTO && related(amplitudes, labels, LEAST_CORRELATION))) {
      return new ChannelScale(Normalization.CENTER, 0, orOne(amplitude));
    }
    return new ChannelScale(Normalization.MEAN_ABSOLUTE, 0, 1);
  }

  /** Scales {@code x} in place. */
  void apply(float[] x) {
    normalization.apply(x);
    double gain = 1 / spread;
    for (int i = 0; i < x.length && (offset != 0 || gain != 1); i++) {
      x[i] = (float) ((x[i] - offset) * gain);
    }
    // A loop of floats alone, which the compiler vectorises.
    for (int i = 0; i < x.length; i++) {
      x[i] = Math.max(-LIMIT, Math.min(LIMIT, x[i]));
    }
  }

  /** Whether the rank correlation exceeds both {@code floor} and three standard errors. */
  static boolean related(double[] x, double[] labels, double floor) {
    double least = Math.max(floor, Math.min(0.5, 3 / Math.sqrt(x.length)));
    return x.length > 2 && Math.abs(new SpearmansCorrelation().correlation(x, labels)) > least;
  }

  private static double orOne(double spread) {
    return spread > 0 ? spread : 1;
  }
}
