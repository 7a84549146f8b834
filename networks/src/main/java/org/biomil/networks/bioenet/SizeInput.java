package org.biomil.networks.bioenet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.dsp.MeanAndDeviation;

/**
 * The level or the log amplitude of one channel's window, as a constant input beside the normalised
 * signals. Amplitudes that span decades would otherwise let one loud window decide a batch's
 * statistics, and leave the shape of quiet ones unseen.
 *
 * @param typical the median level or amplitude of the training windows
 * @param spread their mean distance from it, in the logarithm for amplitudes
 */
record SizeInput(int channel, Measure measure, double typical, double spread) {
  /** Keeps the logarithm of a flat window finite; a share of the typical amplitude. */
  static final double FLOOR = 1e-3;

  static final double LIMIT = 10;

  /** A weaker rank correlation with the labels tells less about them than about the subject. */
  private static final double LEAST_CORRELATION = 0.3;

  enum Measure {
    LEVEL,
    AMPLITUDE
  }

  SizeInput {
    if (!(spread > 0 && Double.isFinite(typical) && (measure == Measure.LEVEL || typical > 0))) {
      throw new BadInputException(
          "expected a size with a spread above 0, found " + spread + " at " + typical);
    }
  }

  /** The inputs for those measures of a channel that vary with the labels. */
  static List<SizeInput> fit(int channel, MeanAndDeviation[] sizes, double[] labels) {
    List<SizeInput> inputs = new ArrayList<>();
    for (Measure measure : Measure.values()) {
      double[] values = Arrays.stream(sizes).mapToDouble(size -> of(measure, size)).toArray();
      if (ChannelScale.related(values, labels, LEAST_CORRELATION)) {
        double median = StatUtils.percentile(values, 50);
        double typical = measure == Measure.LEVEL || median > 0 ? median : StatUtils.mean(values);
        SizeInput unscaled = new SizeInput(channel, measure, typical, 1);
        double spread =
            StatUtils.mean(Arrays.stream(values).map(unscaled::distance).map(Math::abs).toArray());
        inputs.add(new SizeInput(channel, measure, typical, spread));
      }
    }
    return inputs;
  }

  /** This input for an unscaled {@code [channel][sample]} window. */
  float[] row(float[][] window) {
    double value = distance(of(measure, MeanAndDeviation.absolute(window[channel]))) / spread;
    float[] row = new float[window[channel].length];
    Arrays.fill(row, (float) Math.max(-LIMIT, Math.min(LIMIT, value)));
    return row;
  }

  private double distance(double value) {
    return measure == Measure.LEVEL ? value - typical : Math.log(FLOOR + value / typical);
  }

  private static double of(Measure measure, MeanAndDeviation size) {
    return measure == Measure.LEVEL ? size.mean() : size.deviation();
  }
}
