package org.biomil.networks.internal.statistics;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * The eigenvalues and eigenvectors of a covariance or Gram matrix of any rank.
 *
 * @param values falling, and never negative
 * @param vectors a unit vector for each value
 */
public record Eigenpairs(double[] values, double[][] vectors) {
  /** Decomposes a symmetric, positive semidefinite matrix. */
  public static Eigenpairs of(double[][] matrix) {
    int n = matrix.length;
    double trace = 0;
    for (int i = 0; i < n; i++) {
      trace += matrix[i][i];
    }
    double scale = trace > 0 ? trace : 1;
    // Commons Math iterates until each eigenvalue is exact relative to itself, which a cluster of
    // zeros never is. Adding the identity makes that relative to the matrix, and moves no vector.
    double[][] shifted = new double[n][];
    for (int i = 0; i < n; i++) {
      shifted[i] = Arrays.stream(matrix[i]).map(value -> value / scale).toArray();
      shifted[i][i] += 1;
    }
    EigenDecomposition eigen = new EigenDecomposition(new Array2DRowRealMatrix(shifted, false));
    double[] values = new double[n];
    double[][] vectors = new double[n][];
    Arrays.setAll(values, e -> Math.max(0, eigen.getRealEigenvalue(e) - 1) * scale);
    Arrays.setAll(vectors, e -> eigen.getEigenvector(e).toArray());
    return new Eigenpairs(values, vectors);
  }
}
