package org.biomil.networks.internal.bayes;

import java.util.Arrays;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.statistics.Covariance;
import org.biomil.networks.internal.statistics.Gaussian;
import org.biomil.networks.internal.statistics.ReferencePoints;

/**
 * How unusual an instance is within a class: the share of the class's training instances that lie
 * closer to its mean, by Mahalanobis distance. It is about uniform over new members of the class.
 *
 * @param distances a sorted sample of the training instances' squared distances
 */
record Atypicality(Gaussian shape, double[] distances) {
  private static final double SHRINKAGE = 0.05;
  private static final int MAX_ROWS = 20_000;
  private static final int QUANTILES = 1000;

  static Atypicality fit(double[][] members) {
    double[][] x = ReferencePoints.select(members, ReferencePoints.thin(members.length, MAX_ROWS));
    int n = x.length;
    int d = x[0].length;
    Gaussian shape =
        Gaussian.fit(x, Covariance.fullest(n > 2 * d ? d : Integer.MAX_VALUE, SHRINKAGE));
    // Each distance as it would be had that instance been left out (Sherman and Morrison).
    double leverage =
        n > 2 * d && d <= Covariance.MAX_FULL ? (1 - SHRINKAGE) * n / ((n - 1.0) * (n - 1.0)) : 0;
    double[] sorted =
        Arrays.stream(shape.squaredDistances(x))
            .map(r -> r * (n + 1) / Math.max(1, n - 1) / Math.max(1e-3, 1 - leverage * r))
            .sorted()
            .toArray();
    return new Atypicality(
        shape,
        Arrays.stream(ReferencePoints.thin(n, QUANTILES)).mapToDouble(i -> sorted[i]).toArray());
  }

  static Atypicality unpack(Unpacker in, int width) {
    return new Atypicality(Gaussian.unpack(in, width), in.vector(in.count()));
  }

  void pack(Packer out) {
    shape.pack(out);
    out.number(distances.length).vector(distances);
  }

  double[] of(double[][] x) {
    return Arrays.stream(shape.squaredDistances(x))
        .map(r -> Arrays.binarySearch(distances, r))
        .map(found -> (found < 0 ? -found - 1 : found) / distances.length)
        .toArray();
  }
}
