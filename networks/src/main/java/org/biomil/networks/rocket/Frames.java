package org.biomil.networks.rocket;

import java.util.Arrays;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * The features of the equal parts of one stretch of signal.
 *
 * @param values {@code [frame][feature]}
 * @param energies how many of the features, the first, are levels and band energies
 */
record Frames(float[] values, int width, int energies) {
  private static final double[] QUANTILES = {0.02, 0.1, 0.5, 0.9, 0.98};

  /** The length of a {@link #summary}. */
  static int summaryWidth(int width, int energies) {
    return 2 * width + QUANTILES.length * energies;
  }

  /**
   * For each entry of a {@link #summary}, the share that it gets of the whole. The few that
   * describe energies together count as much as the many of the kernels.
   */
  static double[] summaryShares(int width, int energies) {
    int ofEnergies = (2 + QUANTILES.length) * energies;
    double[] shares = new double[summaryWidth(width, energies)];
    Arrays.setAll(shares, i -> 0.5 / (i < ofEnergies ? ofEnergies : shares.length - ofEnergies));
    return shares;
  }

  int count() {
    return values.length / width;
  }

  /** Each feature's mean and standard deviation over time, and each energy's quantiles. */
  float[] summary() {
    int count = count();
    float[] summary = new float[summaryWidth(width, energies)];
    float[] means = means();
    float[] column = new float[count];
    int at = 0;
    for (int f = 0; f < width; f++) {
      double squares = 0;
      for (int t = 0; t < count; t++) {
        column[t] = values[t * width + f] - means[f];
        squares += (double) column[t] * column[t];
      }
      summary[at++] = means[f];
      summary[at++] = (float) Math.sqrt(squares / count);
      if (f < energies) {
        Arrays.sort(column);
        for (double quantile : QUANTILES) {
          summary[at++] = means[f] + column[(int) Math.round(quantile * (count - 1))];
        }
      }
    }
    return summary;
  }

  /** How each frame, averaged with its two neighbours, differs from the whole stretch. */
  float[] contrasts() {
    float[] means = means();
    float[] contrasts = new float[values.length];
    for (int row = 0; row < values.length; row += width) {
      int before = Math.max(0, row - width);
      int after = Math.min(values.length - width, row + width);
      for (int f = 0; f < width; f++) {
        contrasts[row + f] =
            (values[before + f] + values[row + f] + values[after + f]) / 3 - means[f];
      }
    }
    return contrasts;
  }

  private float[] means() {
    double[] sums = new double[width];
    int count = count();
    for (int row = 0; row < values.length; row += width) {
      for (int f = 0; f < width; f++) {
        sums[f] += values[row + f];
      }
    }
    Arrays.setAll(sums, f -> sums[f] / count);
    return SignalMath.floats(sums);
  }
}
