package org.biomil.networks.fumi;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.ml.clustering.CentroidCluster;
import org.apache.commons.math3.ml.clustering.DoublePoint;
import org.apache.commons.math3.ml.clustering.KMeansPlusPlusClusterer;
import org.apache.commons.math3.ml.distance.EuclideanDistance;
import org.apache.commons.math3.random.JDKRandomGenerator;
import org.biomil.networks.internal.kernels.DoubleRows;
import org.biomil.networks.internal.statistics.Moments;

/** Where dictionary learning starts. */
final class InitialAtoms {
  private static final int K_MEANS_ITERATIONS = 8;
  private static final int K_MEANS_POINTS = 1500;
  private static final double NUDGE = 1e-3;

  private InitialAtoms() {}

  /** Target atoms from random groups of positive instances, the others from negative clusters. */
  static Dictionary of(UnitLengthBags bags, FumiOptions options, Random random) {
    return Dictionary.of(
        groupMeans(bags.positiveInstances(), options.targetAtoms(), random),
        centres(bags.negativeInstances(), options.detection().backgroundAtoms(), random));
  }

  private static double[][] groupMeans(double[][] x, int count, Random random) {
    double[][] atoms = new double[count][x[0].length];
    for (double[] row : x) {
      Moments.addScaled(atoms[random.nextInt(count)], 1, row);
    }
    return Arrays.stream(atoms).map(atom -> nudged(atom, random)).toArray(double[][]::new);
  }

  /** The k-means centres of {@code x}, of unit length. */
  static double[][] centres(double[][] x, int count, Random random) {
    List<DoublePoint> points =
        random
            .ints(Math.max(count, K_MEANS_POINTS), 0, x.length)
            .mapToObj(i -> new DoublePoint(nudged(x[i], random)))
            .toList();
    List<CentroidCluster<DoublePoint>> clusters =
        new KMeansPlusPlusClusterer<DoublePoint>(
                count,
                K_MEANS_ITERATIONS,
                new EuclideanDistance(),
                new JDKRandomGenerator(random.nextInt()))
            .cluster(points);
    return clusters.stream()
        .map(cluster -> nudged(cluster.getCenter().getPoint(), random))
        .toArray(double[][]::new);
  }

  /** A slightly disturbed unit vector, so that repeated or zero instances give distinct atoms. */
  private static double[] nudged(double[] x, Random random) {
    double[] copy = x.clone();
    copy[random.nextInt(copy.length)] += NUDGE * random.nextGaussian();
    return DoubleRows.normalise(copy);
  }
}
