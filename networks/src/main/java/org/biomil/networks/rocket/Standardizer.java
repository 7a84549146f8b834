package org.biomil.networks.rocket;

import java.util.List;
import org.biomil.data.internal.dsp.MeanAndDeviation;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;

/**
 * Centres and scales rows of features, and clips outliers.
 *
 * @param weights each feature's standard deviation afterwards
 */
record Standardizer(double[] means, double[] deviations, double[] weights) {
  private static final double MOST_DEVIATIONS = 5;

  /** A spread under this share of the mean is rounding. */
  private static final double ROUNDING = 1e-6;

  /** Fits to the rows of all {@code matrices}; the features' variances become {@code shares}. */
  static Standardizer fit(List<float[]> matrices, double[] shares) {
    int width = shares.length;
    double[] means = new double[width];
    double[] deviations = new double[width];
    double[] weights = new double[width];
    double rows = matrices.stream().mapToDouble(x -> (double) x.length / width).sum();
    for (float[] x : matrices) {
      for (int row = 0; row < x.length; row += width) {
        for (int f = 0; f < width; f++) {
          means[f] += x[row + f];
          deviations[f] += (double) x[row + f] * x[row + f];
        }
      }
    }
    for (int f = 0; f < width; f++) {
      means[f] /= rows;
      double deviation = Math.sqrt(deviations[f] / rows - means[f] * means[f]);
      boolean varies = deviation > ROUNDING * Math.abs(means[f]);
      deviations[f] = varies ? deviation : 1;
      weights[f] = varies ? Math.sqrt(shares[f]) : 0;
    }
    return new Standardizer(means, deviations, weights);
  }

  /** Changes the rows of {@code x} in place, and returns it. */
  float[] apply(float[] x) {
    for (int row = 0; row < x.length; row += means.length) {
      for (int f = 0; f < means.length; f++) {
        double z =
            new MeanAndDeviation(means[f], deviations[f]).zScore(x[row + f], MOST_DEVIATIONS);
        x[row + f] = (float) (weights[f] * z);
      }
    }
    return x;
  }

  void pack(Packer out) {
    out.vector(means).vector(deviations).vector(weights);
  }

  static Standardizer unpack(Unpacker in, int width) {
    return new Standardizer(in.vector(width), in.vector(width), in.vector(width));
  }
}
