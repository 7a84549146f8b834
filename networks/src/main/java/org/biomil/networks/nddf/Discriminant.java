package org.biomil.networks.nddf;

import java.util.Arrays;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.bayes.BagModel;
import org.biomil.networks.internal.bayes.TrainingBags;
import org.biomil.networks.internal.statistics.ClassGaussians;
import org.biomil.networks.internal.statistics.LogSpace;

/**
 * The normal density discriminant function (Eq. 1 to 3): one Gaussian for each class, fitted to all
 * instances of its bags.
 *
 * @param distances whether an aggregator gets minus the Mahalanobis distances (Eq. 4) as logits
 */
record Discriminant(ClassGaussians gaussians, boolean distances) implements BagModel {
  static Discriminant fit(TrainingBags data, NddfSettings settings) {
    ClassGaussians gaussians =
        ClassGaussians.fit(data.rowsByLabel(data.inheritedLabels()), settings.shape());
    boolean equal = settings.priors() == NddfSettings.Priors.EQUAL;
    return new Discriminant(
        equal ? gaussians.withEqualPriors() : gaussians, settings.poolsDistances());
  }

  static Discriminant unpack(Unpacker in, int classes, int width) {
    return new Discriminant(ClassGaussians.unpack(in, classes, width), in.integer(0, 1) == 1);
  }

  @Override
  public void pack(Packer out) {
    gaussians.pack(out);
    out.number(distances ? 1 : 0);
  }

  @Override
  public Reading read(double[][] bag) {
    double[][] deltas = gaussians.logJoints(bag);
    return new Deltas(gaussians.logPriors(), deltas, distances ? closeness(bag) : deltas);
  }

  private double[][] closeness(double[][] bag) {
    double[][] logits = new double[bag.length][gaussians.classes().length];
    for (int c = 0; c < gaussians.classes().length; c++) {
      double[] squares = gaussians.classes()[c].squaredDistances(bag);
      for (int j = 0; j < bag.length; j++) {
        logits[j][c] = -Math.sqrt(squares[j]);
      }
    }
    return logits;
  }

  /** The discriminants {@code deltas[instance][class]}. */
  private record Deltas(double[] logPriors, double[][] deltas, double[][] logits)
      implements Reading {
    // Eq. 6, with the prior counted once.
    @Override
    public double[][] running() {
      double[][] running = new double[deltas.length][logPriors.length];
      for (int j = 0; j < deltas.length; j++) {
        for (int c = 0; c < logPriors.length; c++) {
          running[j][c] = deltas[j][c] + (j == 0 ? 0 : running[j - 1][c] - logPriors[c]);
        }
      }
      return running;
    }

    @Override
    public double[] local(int j) {
      return LogSpace.normalize(logits[j].clone());
    }

    @Override
    public double[][] posteriors(double[] bag) {
      return Arrays.stream(deltas).map(LogSpace::softmax).toArray(double[][]::new);
    }

    @Override
    public int[] labels(int b) {
      return Arrays.stream(deltas).mapToInt(LogSpace::argmax).toArray();
    }

    @Override
    public double logLikelihood() {
      return LogSpace.sum(running()[deltas.length - 1]);
    }
  }
}
