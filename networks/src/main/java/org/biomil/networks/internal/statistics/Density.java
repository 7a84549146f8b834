package org.biomil.networks.internal.statistics;

import java.util.Random;
import org.biomil.networks.internal.baseline.Packer;

/** A fitted probability density over feature vectors. Safe to share between threads. */
public interface Density {
  /** The natural logarithm of the density at each row; always finite. */
  double[] logDensities(double[][] x);

  /** One random vector. */
  double[] sample(Random random);

  /** Appends this density to a parameter vector. */
  void pack(Packer out);
}
