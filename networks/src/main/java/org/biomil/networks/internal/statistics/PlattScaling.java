package org.biomil.networks.internal.statistics;

import java.util.List;

/**
 * Calibrates class scores: the probabilities are softmax(slope * scores + offsets). With two
 * classes this is Platt scaling, and without offsets it is temperature scaling. A fitted slope is
 * positive, so it never reverses a ranking.
 *
 * @param offsets one per class; a fit leaves that of class 0 at 0
 */
public record PlattScaling(double slope, double[] offsets) {
  private static final int STEPS = 200;

  /** The score of each class for one case, and the probability that each should get. */
  public record Case(double[] scores, double[] targets) {
    /** A yes-or-no case, whose score and target are those of yes: class 1. */
    public static Case binary(double score, double target) {
      return new Case(new double[] {0, score}, new double[] {1 - target, target});
    }
  }

  /**
   * Minimises the cross-entropy of {@code cases}, of which there must be some.
   *
   * @param prior the precision of a normal prior around 0 on the log slope and the offsets; 0 for
   *     none
   */
  public static PlattScaling fit(List<Case> cases, boolean withOffsets, double prior) {
    int classes = cases.get(0).scores().length;
    double share = 1.0 / cases.size();
    Lbfgs.Objective loss =
        (x, gradient) -> {
          PlattScaling trial = of(x);
          double sum = prior * Moments.dot(x, x) / 2;
          Moments.addScaled(gradient, share * prior, x);
          for (Case each : cases) {
            double[] logs = LogSpace.normalize(trial.logits(each.scores()));
            for (int c = 0; c < classes; c++) {
              double error = share * (Math.exp(logs[c]) - each.targets()[c]);
              sum -= each.targets()[c] * logs[c];
              gradient[0] += error * trial.slope * each.scores()[c];
              gradient[c] += withOffsets && c > 0 ? error : 0;
            }
          }
          return share * sum;
        };
    return of(Lbfgs.minimize(loss, new double[classes], STEPS));
  }

  /** The calibrated probabilities. */
  public double[] probabilities(double[] scores) {
    return LogSpace.softmax(logits(scores));
  }

  /** From the optimiser's vector, which has the log slope in place of the first offset. */
  private static PlattScaling of(double[] x) {
    double[] offsets = x.clone();
    offsets[0] = 0;
    return new PlattScaling(Math.exp(x[0]), offsets);
  }

  private double[] logits(double[] scores) {
    double[] logits = offsets.clone();
    Moments.addScaled(logits, slope, scores);
    return logits;
  }
}
