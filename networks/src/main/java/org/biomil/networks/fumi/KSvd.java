package org.biomil.networks.fumi;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.kernels.DoubleRows;
import org.biomil.networks.internal.statistics.Moments;

/** K-SVD of Aharon, Elad and Bruckstein, with codes by orthogonal matching pursuit. */
final class KSvd {
  private static final int ITERATIONS = 15;
  private static final int POWER_STEPS = 3;
  private static final double NOTHING = 1e-10;

  private KSvd() {}

  /** Learns {@code count} unit atoms, of which each row of {@code x} uses {@code sparsity}. */
  static double[][] learn(double[][] x, int count, int sparsity, Random random) {
    double[][] atoms = InitialAtoms.centres(x, count, random);
    double[][] codes = new double[x.length][];
    double[][] residuals = new double[x.length][];
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      double[][] gram = DoubleRows.dots(atoms, atoms);
      Parallel.forEach(
          x.length,
          i -> {
            codes[i] = pursue(atoms, gram, x[i], sparsity);
            residuals[i] = x[i].clone();
            for (int k = 0; k < count; k++) {
              Moments.addScaled(residuals[i], -codes[i][k], atoms[k]);
            }
          });
      for (int k = 0; k < count; k++) {
        update(atoms, k, codes, residuals);
      }
    }
    return atoms;
  }

  /**
   * Orthogonal matching pursuit: takes the atom that correlates most with the residual, then fits
   * all taken atoms by least squares, through Gram-Schmidt in the space of codes.
   */
  static double[] pursue(double[][] atoms, double[][] gram, double[] x, int sparsity) {
    double[] correlations = Arrays.stream(atoms).mapToDouble(a -> Moments.dot(a, x)).toArray();
    double[] code = new double[atoms.length];
    double[][] basis = new double[Math.min(sparsity, atoms.length)][atoms.length];
    for (int s = 0; s < basis.length; s++) {
      int best = 0;
      for (int k = 1; k < atoms.length; k++) {
        best = Math.abs(correlations[k]) > Math.abs(correlations[best]) ? k : best;
      }
      basis[s][best] = 1;
      double left = gram[best][best];
      for (int earlier = 0; earlier < s; earlier++) {
        double shared = Moments.dot(gram[best], basis[earlier]);
        Moments.addScaled(basis[s], -shared, basis[earlier]);
        left -= shared * shared;
      }
      if (left < NOTHING || Math.abs(correlations[best]) < NOTHING) {
        break;
      }
      double length = Math.sqrt(left);
      double along = correlations[best] / length;
      basis[s] = Arrays.stream(basis[s]).map(value -> value / length).toArray();
      Moments.addScaled(code, along, basis[s]);
      for (int k = 0; k < atoms.length; k++) {
        correlations[k] -= along * Moments.dot(gram[k], basis[s]);
      }
    }
    return code;
  }

  /** Makes atom {@code k} the leading singular vector of what its users lack without it. */
  private static void update(double[][] atoms, int k, double[][] codes, double[][] residuals) {
    int[] users = IntStream.range(0, codes.length).filter(i -> codes[i][k] != 0).toArray();
    double[][] lacking = Arrays.stream(users).mapToObj(i -> residuals[i]).toArray(double[][]::new);
    for (int i : users) {
      Moments.addScaled(residuals[i], codes[i][k], atoms[k]);
    }
    for (int s = 0; s < POWER_STEPS && users.length > 0; s++) {
      double[][] weights = DoubleRows.dots(new double[][] {atoms[k]}, lacking);
      atoms[k] = DoubleRows.normalise(DoubleRows.times(weights, lacking)[0]);
    }
    for (double[] residual : lacking) {
      Moments.addScaled(residual, -Moments.dot(residual, atoms[k]), atoms[k]);
    }
  }
}
