package org.biomil.networks.internal.statistics;

import java.util.Arrays;
import java.util.Random;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.jspecify.annotations.Nullable;

/**
 * Kernel densities g of the single features, joined by a Gaussian copula.
 *
 * <p>With normal scores z = probit(G(x)), the density is prod g(x) N(z; m, S) / prod N(z; 0, 1),
 * where m and S are the mean and covariance of the training scores. A diagonal covariance stands
 * for independent features, whose density is prod g(x).
 */
public final class Copula implements Density {
  private final MarginalDensity[] marginals;
  private final @Nullable Gaussian dependence;

  private Copula(MarginalDensity[] marginals, @Nullable Gaussian dependence) {
    this.marginals = marginals;
    this.dependence = dependence;
  }

  /** Fits to the rows, or to {@code limit} of them if there are more. */
  public static Copula fit(double[][] x, Covariance options, int limit) {
    double[][] kept = ReferencePoints.select(x, ReferencePoints.thin(x.length, limit));
    MarginalDensity[] marginals = new MarginalDensity[x[0].length];
    Arrays.setAll(marginals, f -> new MarginalDensity(Moments.column(kept, f)));
    boolean independent = options.covariance() == Covariance.Form.DIAGONAL;
    return new Copula(
        marginals, independent ? null : Gaussian.fit(scores(marginals, kept), options));
  }

  /** Reads what {@link #pack} wrote for {@code d} features. */
  public static Copula unpack(Unpacker in, int d) {
    MarginalDensity[] marginals = new MarginalDensity[d];
    for (int f = 0; f < d; f++) {
      double[] points = in.vector(in.count());
      Unpacker.require(Arrays.stream(points).allMatch(x -> Math.abs(x) < 1e9), "scaled features");
      marginals[f] = new MarginalDensity(points);
    }
    return new Copula(marginals, in.integer(0, 1) == 0 ? null : Gaussian.unpack(in, d));
  }

  @Override
  public void pack(Packer out) {
    for (MarginalDensity marginal : marginals) {
      out.number(marginal.points().length).vector(marginal.points());
    }
    out.number(dependence == null ? 0 : 1);
    if (dependence != null) {
      dependence.pack(out);
    }
  }

  @Override
  public double[] logDensities(double[][] x) {
    double[] result = dependence == null ? new double[x.length] : logCopula(dependence, x);
    for (int f = 0; f < marginals.length; f++) {
      for (int i = 0; i < x.length; i++) {
        result[i] += marginals[f].logDensity(x[i][f]);
      }
    }
    return result;
  }

  private double[] logCopula(Gaussian joint, double[][] x) {
    double[][] z = scores(marginals, x);
    double[] result = joint.logDensities(z);
    for (int i = 0; i < x.length; i++) {
      result[i] += 0.5 * (Moments.dot(z[i], z[i]) + marginals.length * Gaussian.LOG_TWO_PI);
    }
    return result;
  }

  @Override
  public double[] sample(Random random) {
    double[] z = dependence == null ? new double[0] : dependence.sample(random);
    double[] x = new double[marginals.length];
    Arrays.setAll(x, f -> marginals[f].value(z.length == 0 ? random.nextGaussian() : z[f]));
    return x;
  }

  private static double[][] scores(MarginalDensity[] marginals, double[][] x) {
    double[][] z = new double[x.length][marginals.length];
    for (int f = 0; f < marginals.length; f++) {
      for (int i = 0; i < x.length; i++) {
        z[i][f] = marginals[f].normalScore(x[i][f]);
      }
    }
    return z;
  }
}
