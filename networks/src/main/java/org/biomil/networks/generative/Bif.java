package org.biomil.networks.generative;

import java.util.Arrays;
import java.util.Random;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.bayes.BagSampler.Draw;
import org.biomil.networks.internal.statistics.Density;
import org.biomil.networks.internal.statistics.LogSpace;
import org.biomil.networks.internal.statistics.Moments;

/**
 * B to I to F: a bag draws each instance's class, and the class draws the features.
 *
 * @param logPrior log P(B = b)
 * @param logNormal log P(I = 0 | B = b)
 * @param logOwn log P(I = b | B = b); not used for the normal class
 * @param densities P(F | I), by class
 */
record Bif(
    HiddenLabelInference inference,
    DensityKind kind,
    double[] logPrior,
    double[] logNormal,
    double[] logOwn,
    Density[] densities)
    implements BayesNet {

  static Bif unpack(Unpacker in, int classes, int width) {
    HiddenLabelInference inference = in.choice(HiddenLabelInference.values());
    DensityKind kind = in.choice(DensityKind.values());
    Density[] densities = new Density[classes];
    Arrays.setAll(densities, c -> kind.unpack(in, width));
    return new Bif(
        inference, kind, in.vector(classes), in.vector(classes), in.vector(classes), densities);
  }

  @Override
  public void pack(Packer out) {
    out.number(inference.ordinal()).number(kind.ordinal());
    Arrays.stream(densities).forEach(density -> density.pack(out));
    out.vector(logPrior).vector(logNormal).vector(logOwn);
  }

  @Override
  public double[][] evidence(double[][] x, int b) {
    double[] normal = densities[0].logDensities(x);
    return new double[][] {normal, b == 0 ? normal : densities[b].logDensities(x)};
  }

  @Override
  public double label(double[][] evidence, int from, int b, int[] labels) {
    double log = logPrior[b];
    for (int j = 0; j < labels.length; j++) {
      double normal = logNormal[b] + evidence[0][from + j];
      double own = b == 0 ? normal : logOwn[b] + evidence[1][from + j];
      labels[j] = own > normal ? b : 0;
      log += Math.max(own, normal);
    }
    return log;
  }

  @Override
  public Draw sample(int b, int size, Random random) {
    Draw draw = new Draw(new double[size][], new int[size]);
    for (int j = 0; j < size; j++) {
      draw.labels()[j] = random.nextDouble() < Math.exp(logNormal[b]) ? 0 : b;
      draw.rows()[j] = densities[draw.labels()[j]].sample(random);
    }
    return draw;
  }

  @Override
  public Reading read(double[][] bag) {
    return new Evidence(
        this,
        Arrays.stream(densities).map(each -> each.logDensities(bag)).toArray(double[][]::new));
  }

  /** The log density {@code e[i][j]} of instance j under class i. */
  private record Evidence(Bif model, double[][] e) implements Reading {
    @Override
    public double[][] running() {
      double[][] running = new double[e[0].length][e.length];
      for (int b = 0; b < e.length; b++) {
        double log = model.logPrior[b];
        for (int j = 0; j < running.length; j++) {
          log += b == 0 ? e[0][j] : model.inference.either(normal(b, j), own(b, j));
          running[j][b] = log;
        }
      }
      return running;
    }

    @Override
    public double[] local(int j) {
      double[] joint = Moments.column(e, j);
      double[] normal = new double[e.length];
      Arrays.setAll(normal, b -> model.logPrior[b] + model.logNormal[b]);
      Arrays.setAll(
          joint,
          i -> joint[i] + (i == 0 ? LogSpace.sum(normal) : model.logPrior[i] + model.logOwn[i]));
      return LogSpace.normalize(joint);
    }

    @Override
    public double[][] posteriors(double[] bag) {
      double[][] p = new double[e[0].length][e.length];
      for (int j = 0; j < p.length; j++) {
        p[j][0] = bag[0];
        for (int b = 1; b < e.length; b++) {
          p[j][b] = bag[b] / (1 + Math.exp(normal(b, j) - own(b, j)));
          p[j][0] += bag[b] - p[j][b];
        }
      }
      return p;
    }

    @Override
    public int[] labels(int b) {
      int[] labels = new int[e[0].length];
      model.label(new double[][] {e[0], e[b]}, 0, b, labels);
      return labels;
    }

    @Override
    public double logLikelihood() {
      double[] last = running()[e[0].length - 1];
      return Arrays.stream(last).reduce(model.inference::either).orElseThrow();
    }

    private double normal(int b, int j) {
      return model.logNormal[b] + e[0][j];
    }

    private double own(int b, int j) {
      return model.logOwn[b] + e[b][j];
    }
  }
}
