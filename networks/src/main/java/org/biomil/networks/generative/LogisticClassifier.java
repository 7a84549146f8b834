package org.biomil.networks.generative;

import java.util.Arrays;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.statistics.Lbfgs;
import org.biomil.networks.internal.statistics.LogSpace;
import org.biomil.networks.internal.statistics.Moments;

/**
 * Multinomial logistic regression. A penalty of |weights|^2 / 2C keeps separable data finite.
 *
 * @param weights for each class, one per feature and then the intercept
 */
record LogisticClassifier(double[][] weights) implements InstanceClassifier {
  private static final int STEPS = 200;

  static LogisticClassifier fit(double[][] x, int[] labels, int classes, double cost) {
    int d = x[0].length;
    Lbfgs.Objective loss =
        (flat, gradient) -> {
          LogisticClassifier model = of(flat, classes);
          double[][] slopes = new double[classes][d + 1];
          double sum = 0;
          for (int i = 0; i < x.length; i++) {
            double[] logs = model.logProbabilities(x[i]);
            sum -= logs[labels[i]];
            for (int c = 0; c < classes; c++) {
              double error = Math.exp(logs[c]) - (labels[i] == c ? 1 : 0);
              Moments.addScaled(slopes[c], error, x[i]);
              slopes[c][d] += error;
            }
          }
          for (int p = 0; p < flat.length; p++) {
            double pull = p % (d + 1) == d ? 0 : flat[p] / cost;
            sum += 0.5 * pull * flat[p];
            gradient[p] = (slopes[p / (d + 1)][p % (d + 1)] + pull) / x.length;
          }
          return sum / x.length;
        };
    return of(Lbfgs.minimize(loss, new double[classes * (d + 1)], STEPS), classes);
  }

  private static LogisticClassifier of(double[] flat, int classes) {
    int width = flat.length / classes;
    double[][] weights = new double[classes][];
    Arrays.setAll(weights, c -> Arrays.copyOfRange(flat, c * width, (c + 1) * width));
    return new LogisticClassifier(weights);
  }

  static LogisticClassifier unpack(Unpacker in, int classes, int width) {
    double[][] weights = in.rows(width + 1);
    Unpacker.require(weights.length == classes, "weights for each class");
    return new LogisticClassifier(weights);
  }

  @Override
  public void pack(Packer out) {
    out.rows(weights);
  }

  @Override
  public double[][] logProbabilities(double[][] x) {
    return Arrays.stream(x).map(this::logProbabilities).toArray(double[][]::new);
  }

  private double[] logProbabilities(double[] x) {
    double[] logits = new double[weights.length];
    for (int c = 0; c < logits.length; c++) {
      logits[c] = Moments.dot(x, weights[c]) + weights[c][x.length];
    }
    return LogSpace.normalize(logits);
  }
}
