package org.biomil.networks.fumi;

import java.util.Arrays;
import org.biomil.networks.internal.kernels.DoubleRows;
import org.biomil.networks.internal.statistics.Eigenpairs;
import org.biomil.networks.internal.statistics.Moments;

/**
 * Sparse codes by iterative shrinkage and thresholding (Eq. 12-15). It works on the Gram matrix and
 * on many instances at once: projections and codes are {@code [atom][instance]}. Immutable.
 */
final class Ista {
  private static final double RIDGE = 1e-3;

  private final double[][] gram;
  private final double[][] inverse;
  private final double step;
  private final double lambda;

  Ista(double[][] atoms, double lambda) {
    this.lambda = lambda;
    gram = DoubleRows.dots(atoms, atoms);
    Eigenpairs eigen = Eigenpairs.of(gram);
    step = 1 / Math.max(1, eigen.values()[0]);
    inverse = new double[gram.length][gram.length];
    for (int e = 0; e < gram.length; e++) {
      double[] v = eigen.vectors()[e];
      for (int k = 0; k < v.length; k++) {
        Moments.addScaled(inverse[k], v[k] / (eigen.values()[e] + RIDGE), v);
      }
    }
  }

  double[][] gram() {
    return gram;
  }

  /** Least-squares codes, with a slight ridge because atoms may be nearly parallel. */
  double[][] leastSquares(double[][] projections) {
    return DoubleRows.times(inverse, projections);
  }

  /** Improves {@code codes} in place, for instances in which every atom takes part. */
  void refine(double[][] codes, double[][] projections, int steps) {
    refine(codes, projections, steps, 0, new double[0]);
  }

  /**
   * Improves {@code codes} in place, where the first {@code targets} atoms take part in instance i
   * with probability {@code presence[i]}.
   */
  void refine(double[][] codes, double[][] projections, int steps, int targets, double[] presence) {
    int n = codes[0].length;
    double[][] descent = new double[codes.length][n];
    double[][] expected = codes.clone();
    Arrays.setAll(expected, k -> k < targets ? new double[n] : codes[k]);
    double[][] negated = new double[gram.length][];
    Arrays.setAll(negated, k -> Arrays.stream(gram[k]).map(g -> -g).toArray());
    for (int s = 0; s < steps; s++) {
      for (int t = 0; t < targets; t++) {
        DoubleRows.multiply(expected[t], codes[t], presence);
      }
      for (int k = 0; k < codes.length; k++) {
        System.arraycopy(projections[k], 0, descent[k], 0, n);
        DoubleRows.accumulate(descent[k], negated[k], k < targets ? codes : expected);
      }
      for (int k = 0; k < codes.length; k++) {
        if (k < targets) {
          advance(codes[k], descent[k], presence, step, lambda);
        } else {
          advance(codes[k], descent[k], step, lambda);
        }
      }
    }
  }

  private static void advance(double[] code, double[] descent, double step, double lambda) {
    for (int i = 0; i < code.length; i++) {
      code[i] = shrink(code[i] + step * descent[i], step * lambda);
    }
  }

  private static void advance(
      double[] code, double[] descent, double[] presence, double step, double lambda) {
    for (int i = 0; i < code.length; i++) {
      double own = step * presence[i];
      code[i] = shrink(code[i] + own * descent[i], own * lambda);
    }
  }

  /** Soft thresholding without a branch. */
  private static double shrink(double value, double threshold) {
    double above = value - threshold;
    double below = value + threshold;
    return 0.5 * ((above + Math.abs(above)) + (below - Math.abs(below)));
  }

  /**
   * For each instance x with code a, the change a'Ga - 2a'D'x from its energy to its residual's.
   */
  static double[] gain(double[][] codes, double[][] projections, double[][] gram) {
    double[][] reconstructed = DoubleRows.times(gram, codes);
    double[] gain = new double[codes[0].length];
    for (int k = 0; k < codes.length; k++) {
      addGain(gain, codes[k], reconstructed[k], projections[k]);
    }
    return gain;
  }

  private static void addGain(double[] gain, double[] code, double[] fitted, double[] projection) {
    for (int i = 0; i < gain.length; i++) {
      gain[i] += code[i] * (fitted[i] - 2 * projection[i]);
    }
  }
}
