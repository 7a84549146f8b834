package org.biomil.networks.fumi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.statistics.Moments;

/**
 * EM-DD of Zhang and Goldman. A hypothesis is a concept t followed by a scale s per feature, under
 * which an instance x is a target with probability exp(-|s (x - t)|^2). Each round represents every
 * bag by its likeliest instance, then descends the negative log diverse density of those.
 */
final class EmDiverseDensity {
  private static final int ROUNDS = 10;
  private static final int DESCENT_STEPS = 15;
  private static final double WORTHWHILE = 0.99;
  private static final double LEAST_DISTANCE = 1e-9;

  private final List<double[][]> bags = new ArrayList<>();
  private final int positives;
  private final int width;
  private final boolean learnScales;

  EmDiverseDensity(UnitLengthBags training, boolean learnScales) {
    bags.addAll(training.positive());
    bags.addAll(training.negative());
    positives = training.positive().size();
    width = bags.get(0)[0].length;
    this.learnScales = learnScales;
  }

  /** The densest concept reached from {@code starts} random instances of positive bags. */
  double[] concept(int starts, Random random) {
    double[][] found = new double[starts][2 * width];
    for (double[] hypothesis : found) {
      double[][] bag = bags.get(random.nextInt(positives));
      System.arraycopy(bag[random.nextInt(bag.length)], 0, hypothesis, 0, width);
      Arrays.fill(hypothesis, width, 2 * width, 1);
    }
    double[] losses = new double[starts];
    Parallel.forEach(starts, s -> losses[s] = improve(found[s]));
    int best = 0;
    for (int s = 1; s < starts; s++) {
      best = losses[s] < losses[best] ? s : best;
    }
    return Arrays.copyOf(found[best], width);
  }

  private double improve(double[] hypothesis) {
    double[][] chosen = likeliest(hypothesis);
    double loss = loss(hypothesis, chosen, new double[2 * width]);
    double previous = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS && loss < WORTHWHILE * previous; round++) {
      descend(hypothesis, chosen);
      chosen = likeliest(hypothesis);
      previous = loss;
      loss = loss(hypothesis, chosen, new double[2 * width]);
    }
    return loss;
  }

  private double[][] likeliest(double[] hypothesis) {
    double[][] chosen = new double[bags.size()][];
    for (int b = 0; b < chosen.length; b++) {
      double nearest = Double.POSITIVE_INFINITY;
      for (double[] x : bags.get(b)) {
        double distance = distance(hypothesis, x);
        if (distance < nearest) {
          nearest = distance;
          chosen[b] = x;
        }
      }
    }
    return chosen;
  }

  /** Gradient descent whose step doubles after a success and shrinks after a failure. */
  private void descend(double[] hypothesis, double[][] chosen) {
    double[] gradient = new double[2 * width];
    double loss = loss(hypothesis, chosen, gradient);
    double step = 1;
    for (int s = 0; s < DESCENT_STEPS; s++) {
      double[] trial = hypothesis.clone();
      Moments.addScaled(trial, -step, Arrays.copyOf(gradient, learnScales ? 2 * width : width));
      double[] slope = new double[2 * width];
      double value = loss(trial, chosen, slope);
      step *= value < loss ? 2 : 0.25;
      if (value < loss) {
        System.arraycopy(trial, 0, hypothesis, 0, trial.length);
        gradient = slope;
        loss = value;
      }
    }
  }

  /**
   * The mean negative log likelihood of one instance per bag; adds its slope to {@code gradient}.
   */
  double loss(double[] hypothesis, double[][] chosen, double[] gradient) {
    double loss = 0;
    for (int b = 0; b < chosen.length; b++) {
      double distance = distance(hypothesis, chosen[b]) + LEAST_DISTANCE;
      loss += b < positives ? distance : -Math.log(-Math.expm1(-distance));
      double pull = 2 * (b < positives ? 1 : -1 / Math.expm1(distance)) / chosen.length;
      for (int f = 0; f < width; f++) {
        double gap = hypothesis[f] - chosen[b][f];
        double scale = hypothesis[width + f];
        gradient[f] += pull * scale * scale * gap;
        gradient[width + f] += pull * scale * gap * gap;
      }
    }
    return loss / chosen.length;
  }

  private double distance(double[] hypothesis, double[] x) {
    double sum = 0;
    for (int f = 0; f < width; f++) {
      double scaled = hypothesis[width + f] * (x[f] - hypothesis[f]);
      sum += scaled * scaled;
    }
    return sum;
  }
}
