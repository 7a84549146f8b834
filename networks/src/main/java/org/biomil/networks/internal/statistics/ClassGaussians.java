package org.biomil.networks.internal.statistics;

import java.util.Arrays;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;

/** Quadratic discriminant analysis: a Gaussian and a prior for each class. */
public record ClassGaussians(Gaussian[] classes, double[] logPriors) {
  /** Fits to {@code rows[class][instance][feature]}; the priors are the shares of the rows. */
  public static ClassGaussians fit(double[][][] rows, Covariance shape) {
    return new ClassGaussians(
        Arrays.stream(rows).map(x -> Gaussian.fit(x, shape)).toArray(Gaussian[]::new),
        LogSpace.normalize(Arrays.stream(rows).mapToDouble(x -> Math.log(x.length)).toArray()));
  }

  /** Reads what {@link #pack} wrote for {@code count} classes and {@code d} features. */
  public static ClassGaussians unpack(Unpacker in, int count, int d) {
    Gaussian[] classes = new Gaussian[count];
    Arrays.setAll(classes, c -> Gaussian.unpack(in, d));
    return new ClassGaussians(classes, in.vector(count));
  }

  /** Appends this model to a parameter vector. */
  public void pack(Packer out) {
    Arrays.stream(classes).forEach(each -> each.pack(out));
    out.vector(logPriors);
  }

  /** The same Gaussians with every class as likely. */
  public ClassGaussians withEqualPriors() {
    return new ClassGaussians(classes, LogSpace.normalize(new double[classes.length]));
  }

  /** The values log p(x | class) + log P(class), as {@code [instance][class]}. */
  public double[][] logJoints(double[][] x) {
    double[][] logs = new double[x.length][classes.length];
    for (int c = 0; c < classes.length; c++) {
      double[] densities = classes[c].logDensities(x);
      for (int i = 0; i < x.length; i++) {
        logs[i][c] = logPriors[c] + densities[i];
      }
    }
    return logs;
  }
}
