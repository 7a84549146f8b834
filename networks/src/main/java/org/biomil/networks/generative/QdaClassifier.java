package org.biomil.networks.generative;

import java.util.Arrays;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.statistics.ClassGaussians;
import org.biomil.networks.internal.statistics.LogSpace;

/** Quadratic discriminant analysis as a classifier of instances. */
record QdaClassifier(ClassGaussians gaussians) implements InstanceClassifier {
  @Override
  public void pack(Packer out) {
    gaussians.pack(out);
  }

  @Override
  public double[][] logProbabilities(double[][] x) {
    return Arrays.stream(gaussians.logJoints(x)).map(LogSpace::normalize).toArray(double[][]::new);
  }
}
