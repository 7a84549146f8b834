package org.biomil.training.internal;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.biomil.inference.internal.Decision;

/**
 * Chooses a weight for each of three or more exclusive classes, so that predicting the largest
 * weighted probability serves the goal, summed over the classes, on the validation bags.
 *
 * <p>Calls are soft, as for a {@link Threshold}. A log weight b costs b^2 / n, where n is the
 * class's effective number of subjects: about what it gains to set one of them right. No weight
 * passes a factor of 2 + n / 10. A class that is ranked no better than chance keeps its weight of
 * 1.
 */
final class ClassWeights {
  private static final double STEP = 0.2;
  private static final int MOST_STEPS = 15;
  private static final int SWEEPS = 3;
  private static final double LEAST_BLUR = 0.05;
  private static final double WIDEST_LOG_RATIO = 10;

  private final Threshold goal;
  private final List<ClassEvidence> classes;
  private final int[] positives;

  /** For each class, the number of subjects that its evidence is worth. */
  private final double[] support;

  private final double blur;

  /** Each probability over its bag's largest, to the power 1 / blur: {@code [bag][class]}. */
  private final double[][] sharpened;

  ClassWeights(Threshold goal, List<double[]> probabilities, List<ClassEvidence> classes) {
    this.goal = goal;
    this.classes = classes;
    positives = classes.stream().mapToInt(ClassEvidence::positives).toArray();
    support = classes.stream().mapToDouble(c -> c.trust() * c.effectiveSubjects()).toArray();
    double[][] logs = probabilities.stream().map(ClassWeights::logRatios).toArray(double[][]::new);
    SummaryStatistics spread = new SummaryStatistics();
    Arrays.stream(logs)
        .flatMapToDouble(Arrays::stream)
        .forEach(log -> spread.addValue(Math.max(log, -WIDEST_LOG_RATIO)));
    blur = Math.max(LEAST_BLUR, Threshold.BLUR * spread.getStandardDeviation());
    sharpened = Arrays.stream(logs).map(this::sharpen).toArray(double[][]::new);
  }

  /** The weights, by a search along one class at a time. */
  List<Double> choose() {
    double[] logWeights = new double[classes.size()];
    double best = objective(logWeights);
    for (int turn = 0; turn < SWEEPS * logWeights.length; turn++) {
      int c = turn % logWeights.length;
      int steps = (int) Math.min(MOST_STEPS, Math.log(2 + support[c] / 10) / STEP);
      for (int step = -steps; support[c] > 0 && step <= steps; step++) {
        double[] tried = logWeights.clone();
        tried[c] = step * STEP;
        double objective = objective(tried);
        if (objective > best) {
          best = objective;
          logWeights = tried;
        }
      }
    }
    return Arrays.stream(logWeights).map(Math::exp).boxed().toList();
  }

  private double objective(double[] logWeights) {
    double[] factors = sharpen(logWeights);
    double[] hits = new double[factors.length];
    double[] calls = new double[factors.length];
    for (int bag = 0; bag < sharpened.length; bag++) {
      double total = 0;
      for (int c = 0; c < factors.length; c++) {
        total += factors[c] * sharpened[bag][c];
      }
      for (int c = 0; c < factors.length; c++) {
        double called = factors[c] * sharpened[bag][c] / total;
        calls[c] += called;
        hits[c] += classes.get(c).truth()[bag] ? called : 0;
      }
    }
    double objective = 0;
    for (int c = 0; c < factors.length; c++) {
      if (positives[c] > 0 && positives[c] < sharpened.length) {
        objective += goal.figure(hits[c], calls[c], positives[c], sharpened.length);
      }
      objective -= logWeights[c] == 0 ? 0 : logWeights[c] * logWeights[c] / support[c];
    }
    return objective;
  }

  private double[] sharpen(double[] logs) {
    return Arrays.stream(logs).map(log -> Math.exp(log / blur)).toArray();
  }

  private static double[] logRatios(double[] probabilities) {
    double top = Arrays.stream(probabilities).max().orElseThrow();
    return Arrays.stream(probabilities).map(p -> Decision.logit(p, top)).toArray();
  }
}
