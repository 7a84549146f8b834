package org.biomil.aggregation.internal.autodiff;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A learned array that a formula has asked for.
 *
 * @param initial a vector's first values; empty for a matrix
 */
public record Parameter(String name, int rows, int columns, double[] initial) {
  /** Whether this is a matrix rather than a vector of {@link #rows()} channels. */
  public boolean matrix() {
    return initial.length == 0;
  }

  /** The number of values. */
  public long size() {
    return (long) rows * columns;
  }

  /** The first values, row by row; Glorot-uniform for a matrix. */
  public double[] start(SplittableRandom random) {
    if (!matrix()) {
      return initial;
    }
    double bound = Math.sqrt(6.0 / (rows + columns));
    double[] values = new double[Math.toIntExact(size())];
    Arrays.setAll(values, i -> random.nextDouble(-bound, bound));
    return values;
  }
}
