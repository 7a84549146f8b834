package org.biomil.networks.generative;

import java.util.Arrays;
import org.biomil.data.BadInputException;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.bayes.TrainingBags;
import org.biomil.networks.internal.statistics.Lbfgs;
import org.biomil.networks.internal.statistics.Moments;

/**
 * P(I = 1 | f) = exp(-sum s^2 (f - w)^2), fitted by maximum likelihood.
 *
 * @param parameters the centre w and then the scales s
 */
record DiverseDensity(double[] parameters) implements InstanceClassifier {
  private static final int STEPS = 100;
  private static final double MIN_DISTANCE = 1e-9;

  static DiverseDensity fit(TrainingBags data, int[] labels) {
    if (data.classes() != 2) {
      throw new BadInputException(
          "diverse density needs two classes, found " + data.classes() + "; choose another preset");
    }
    int d = data.width();
    double[] start = Arrays.copyOf(Moments.mean(data.rowsOf(labels, 1)), 2 * d);
    Arrays.fill(start, d, 2 * d, Math.sqrt(1.0 / d));
    return new DiverseDensity(Lbfgs.minimize(loss(data.rows(), labels), start, STEPS));
  }

  /** The mean negative log likelihood of the labels. */
  static Lbfgs.Objective loss(double[][] x, int[] labels) {
    int d = x[0].length;
    return (p, gradient) -> {
      DiverseDensity model = new DiverseDensity(p);
      double sum = 0;
      for (int i = 0; i < x.length; i++) {
        double r = model.distance(x[i]);
        sum += labels[i] == 1 ? r : -Math.log(-Math.expm1(-r));
        double slope = (labels[i] == 1 ? 2 : -2 / Math.expm1(r)) / x.length;
        for (int f = 0; f < d; f++) {
          double offset = x[i][f] - p[f];
          double common = slope * p[d + f] * offset;
          gradient[f] -= common * p[d + f];
          gradient[d + f] += common * offset;
        }
      }
      return sum / x.length;
    };
  }

  static DiverseDensity unpack(Unpacker in, int classes, int width) {
    Unpacker.require(classes == 2, "two classes");
    return new DiverseDensity(in.vector(2 * width));
  }

  @Override
  public void pack(Packer out) {
    out.vector(parameters);
  }

  @Override
  public double[][] logProbabilities(double[][] x) {
    return Arrays.stream(x)
        .mapToDouble(this::distance)
        .mapToObj(r -> new double[] {Math.log(-Math.expm1(-r)), -r})
        .toArray(double[][]::new);
  }

  private double distance(double[] x) {
    double sum = MIN_DISTANCE;
    for (int f = 0; f < x.length; f++) {
      double scaled = parameters[x.length + f] * (x[f] - parameters[f]);
      sum += scaled * scaled;
    }
    return sum;
  }
}
