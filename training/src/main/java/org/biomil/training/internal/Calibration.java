package org.biomil.training.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.biomil.inference.internal.Decision;
import org.biomil.networks.internal.Target;

/**
 * Fits a {@link Decision}'s slope and offset to validation scores by maximum likelihood: Platt
 * scaling for yes-or-no classes, temperature scaling otherwise. A standard normal prior on the log
 * slope and the offset keeps a handful of bags, or perfectly separated ones, from moving it far.
 *
 * @param scores uncalibrated probabilities, one row per bag
 * @param truth 1 for each class that the bag has
 */
record Calibration(Target.Classes classes, List<double[]> scores, List<double[]> truth) {
  /** A yes-or-no question: the network's log odds and the answer. */
  record Pair(double logit, boolean yes) {}

  /** The yes-or-no questions in the scores; none if there are over two exclusive classes. */
  List<Pair> pairs() {
    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < scores.size(); i++) {
      double[] p = scores.get(i);
      if (Decision.isBinary(classes)) {
        pairs.add(new Pair(Decision.logit(p[1], p[0]), truth.get(i)[1] == 1));
      } else if (classes.multiLabel()) {
        for (int c = 0; c < p.length; c++) {
          pairs.add(new Pair(Decision.logit(p[c], 1 - p[c]), truth.get(i)[c] == 1));
        }
      }
    }
    return pairs;
  }

  /** For each class, the network's log odds beside the truth and the bags' {@code subjects}. */
  List<ClassEvidence> evidence(int[] subjects) {
    List<ClassEvidence> evidence = new ArrayList<>();
    for (int c = 0; c < classes.names().size(); c++) {
      double[] logits = new double[scores.size()];
      boolean[] has = new boolean[scores.size()];
      for (int i = 0; i < logits.length; i++) {
        double[] p = scores.get(i);
        logits[i] = Decision.logit(p[c], Decision.isBinary(classes) ? p[1 - c] : 1 - p[c]);
        has[i] = truth.get(i)[c] == 1;
      }
      evidence.add(new ClassEvidence(logits, has, subjects));
    }
    return evidence;
  }

  Decision fit() {
    if (truth.stream().allMatch(row -> Arrays.equals(row, truth.get(0)))) {
      return Decision.PLAIN;
    }
    List<Pair> pairs = pairs();
    double[] best =
        new SimplexOptimizer(1e-10, 1e-10)
            .optimize(
                new MaxEval(Integer.MAX_VALUE),
                new ObjectiveFunction(
                    x -> (x[0] * x[0] + x[1] * x[1]) / 2 + loss(decision(x), pairs)),
                GoalType.MINIMIZE,
                new InitialGuess(new double[2]),
                new NelderMeadSimplex(2, 0.5))
            .getPoint();
    return decision(new double[] {best[0], pairs.isEmpty() ? 0 : best[1]});
  }

  private static Decision decision(double[] x) {
    return new Decision(Math.exp(x[0]), x[1], Decision.PLAIN.threshold());
  }

  private double loss(Decision decision, List<Pair> pairs) {
    double loss = 0;
    for (Pair pair : pairs) {
      double margin = (pair.yes() ? 1 : -1) * (decision.slope() * pair.logit() + decision.offset());
      loss += Math.max(-margin, 0) + Math.log1p(Math.exp(-Math.abs(margin)));
    }
    for (int i = 0; pairs.isEmpty() && i < scores.size(); i++) {
      double[] p = decision.calibrate(classes, scores.get(i));
      for (int c = 0; c < p.length; c++) {
        loss -= truth.get(i)[c] * Math.log(Math.max(p[c], Double.MIN_NORMAL));
      }
    }
    return loss;
  }
}
