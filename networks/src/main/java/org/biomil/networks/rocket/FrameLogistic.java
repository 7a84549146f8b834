package org.biomil.networks.rocket;

import java.util.Arrays;
import java.util.List;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.networks.internal.kernels.Floats;
import org.biomil.networks.internal.statistics.Lbfgs;
import org.biomil.networks.internal.statistics.LogSpace;

/**
 * Logistic regression on bags of rows. A finding's odds in a bag are the sum of its odds in the
 * rows, so with one row this is the ordinary kind. The parameters are, for each finding, {@code
 * width} weights and a bias.
 *
 * @param exclusive whether a bag has at most one finding; log odds are then against having none
 */
record FrameLogistic(int width, int findings, boolean exclusive) {
  /**
   * A bag to learn from.
   *
   * @param labels 1 for each finding that it has
   * @param weight how many bags it stands for
   */
  record Example(float[] rows, double[] labels, double weight) {}

  /** The number of parameters. */
  int size() {
    return findings * (width + 1);
  }

  /** The log odds {@code [finding][row]}. */
  double[][] logOdds(float[] parameters, float[] rows) {
    double[][] logOdds = new double[findings][rows.length / width];
    for (int row = 0; row < logOdds[0].length; row++) {
      for (int c = 0; c < findings; c++) {
        int at = c * (width + 1);
        logOdds[c][row] =
            Floats.dot(parameters, at, rows, row * width, width) + parameters[at + width];
      }
    }
    return logOdds;
  }

  /** The bag's log odds of each finding. */
  static double[] pooled(double[][] logOdds) {
    return Arrays.stream(logOdds).mapToDouble(LogSpace::sum).toArray();
  }

  /** Each finding's probability. */
  double[] probabilities(double[] logOdds) {
    double total = exclusive ? LogSpace.sum(Arrays.copyOf(logOdds, findings + 1)) : 0;
    return Arrays.stream(logOdds)
        .map(z -> Math.exp(z - (exclusive ? total : LogSpace.add(0, z))))
        .toArray();
  }

  /** The cross-entropy of one bag. */
  double loss(double[] logOdds, double[] labels) {
    double loss = exclusive ? LogSpace.sum(Arrays.copyOf(logOdds, findings + 1)) : 0;
    for (int c = 0; c < findings; c++) {
      loss += (exclusive ? 0 : LogSpace.add(0, logOdds[c])) - labels[c] * logOdds[c];
    }
    return loss;
  }

  /** The parameters after so many {@code steps} from {@code start}. */
  double[] fit(List<Example> examples, double penalty, double[] start, int steps) {
    return Lbfgs.minimize((x, gradient) -> objective(examples, penalty, x, gradient), start, steps);
  }

  /** The mean loss, plus {@code penalty} / 2 times the squared weights over the number of bags. */
  double objective(List<Example> examples, double penalty, double[] x, double[] gradient) {
    float[] parameters = SignalMath.floats(x);
    float[] slopes = new float[x.length];
    double total = examples.stream().mapToDouble(Example::weight).sum();
    double value = 0;
    for (Example example : examples) {
      double[][] logOdds = logOdds(parameters, example.rows());
      double[] pooled = pooled(logOdds);
      double[] probabilities = probabilities(pooled);
      double share = example.weight() / total;
      value += share * loss(pooled, example.labels());
      for (int c = 0; c < findings; c++) {
        double error = share * (probabilities[c] - example.labels()[c]);
        gradient[c * (width + 1) + width] += error;
        for (int row = 0; row < logOdds[c].length; row++) {
          double slope = error * Math.exp(logOdds[c][row] - pooled[c]);
          // Smaller slopes add nothing, and would be slow subnormal numbers.
          if (Math.abs(slope) > 1e-6 * share) {
            Floats.axpy((float) slope, example.rows(), row * width, slopes, c * (width + 1), width);
          }
        }
      }
    }
    for (int i = 0; i < x.length; i++) {
      if (i % (width + 1) < width) {
        value += penalty / examples.size() * x[i] * x[i] / 2;
        gradient[i] += slopes[i] + penalty / examples.size() * x[i];
      }
    }
    return value;
  }
}
