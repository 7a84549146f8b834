package org.biomil.networks.generative;

import java.util.Arrays;
import java.util.Random;
import org.biomil.data.BadInputException;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.bayes.BagSampler.Draw;
import org.biomil.networks.internal.statistics.Density;
import org.biomil.networks.internal.statistics.KernelDensity;
import org.biomil.networks.internal.statistics.LogSpace;
import org.biomil.networks.internal.statistics.Moments;

/**
 * F to I to B: features draw an instance's class, and a bag has class b if some instance has and
 * all others are normal. Results are conditioned on the labelling being feasible.
 *
 * @param features P(F)
 */
record Fib(
    HiddenLabelInference inference,
    ClassifierKind kind,
    InstanceClassifier classifier,
    Density features)
    implements BayesNet {
  private static final int DRAWS_PER_INSTANCE = 10_000;

  static Fib unpack(Unpacker in, int classes, int width) {
    HiddenLabelInference inference = in.choice(HiddenLabelInference.values());
    ClassifierKind kind = in.choice(ClassifierKind.values());
    return new Fib(
        inference, kind, kind.unpack(in, classes, width), KernelDensity.unpack(in, width));
  }

  @Override
  public void pack(Packer out) {
    out.number(inference.ordinal()).number(kind.ordinal());
    classifier.pack(out);
    features.pack(out);
  }

  @Override
  public double[][] evidence(double[][] x, int b) {
    double[][] logs = classifier.logProbabilities(x);
    return new double[][] {Moments.column(logs, 0), Moments.column(logs, b)};
  }

  @Override
  public double label(double[][] evidence, int from, int b, int[] labels) {
    double log = 0;
    int closest = 0;
    double closestGain = Double.NEGATIVE_INFINITY;
    for (int j = 0; j < labels.length; j++) {
      double gain = evidence[1][from + j] - evidence[0][from + j];
      labels[j] = gain > 0 ? b : 0;
      log += evidence[0][from + j] + Math.max(gain, 0);
      if (gain > closestGain) {
        closest = j;
        closestGain = gain;
      }
    }
    // The feasible-labelling step: at least one instance has the bag's class.
    labels[closest] = b;
    return log + Math.min(closestGain, 0);
  }

  @Override
  public Draw sample(int b, int size, Random random) {
    Draw draw = new Draw(new double[size][], new int[size]);
    int j = 0;
    for (long tries = 0; tries < (long) DRAWS_PER_INSTANCE * size; tries++) {
      double[] row = features.sample(random);
      int label = LogSpace.draw(classifier.logProbabilities(new double[][] {row})[0], random);
      if (label == 0 || label == b) {
        draw.rows()[j] = row;
        draw.labels()[j] = label;
        j = (j + 1) % size;
        if (j == 0 && Arrays.stream(draw.labels()).anyMatch(each -> each == b)) {
          return draw;
        }
      }
    }
    throw new BadInputException(
        "this fib model almost never generates bags of one of its classes; sample from bif instead");
  }

  @Override
  public Reading read(double[][] bag) {
    return new Evidence(this, bag, classifier.logProbabilities(bag));
  }

  /** The log probability {@code p[j][i]} that instance j has class i. */
  private record Evidence(Fib model, double[][] bag, double[][] p) implements Reading {
    @Override
    public double[][] running() {
      return running(model.inference);
    }

    private double[][] running(HiddenLabelInference inference) {
      double[][] running = new double[p.length][];
      running[0] = p[0];
      for (int j = 1; j < p.length; j++) {
        double[] before = running[j - 1];
        running[j] = new double[before.length];
        running[j][0] = before[0] + p[j][0];
        for (int b = 1; b < before.length; b++) {
          double already = before[b] + inference.either(p[j][0], p[j][b]);
          running[j][b] = inference.either(already, before[0] + p[j][b]);
        }
      }
      return running;
    }

    @Override
    public double[] local(int j) {
      return p[j];
    }

    @Override
    public double[][] posteriors(double[] whole) {
      double[] feasible = running(HiddenLabelInference.POSTERIOR)[p.length - 1];
      double[][] posteriors = new double[p.length][whole.length];
      Arrays.stream(posteriors).forEach(row -> row[0] = whole[0]);
      for (int b = 1; b < whole.length; b++) {
        double compatible = 0;
        for (double[] logs : p) {
          compatible += LogSpace.add(logs[0], logs[b]);
        }
        for (int j = 0; j < p.length; j++) {
          double others = compatible - LogSpace.add(p[j][0], p[j][b]);
          posteriors[j][b] = whole[b] * Math.exp(Math.min(0, p[j][b] + others - feasible[b]));
          posteriors[j][0] += whole[b] - posteriors[j][b];
        }
      }
      return posteriors;
    }

    @Override
    public int[] labels(int b) {
      int[] labels = new int[p.length];
      model.label(new double[][] {Moments.column(p, 0), Moments.column(p, b)}, 0, b, labels);
      return labels;
    }

    @Override
    public double logLikelihood() {
      double[] last = running()[p.length - 1];
      return Arrays.stream(model.features.logDensities(bag)).sum()
          + Arrays.stream(last).reduce(model.inference::either).orElseThrow();
    }
  }
}
