package org.biomil.networks.internal.statistics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.biomil.networks.internal.kernels.Floats;
import org.biomil.networks.internal.kernels.Matrix;

/**
 * Stored points that kernel methods compare queries with. Distances come from a matrix product in
 * single precision, for a few queries at a time, so no all-pairs matrix exists.
 */
public final class ReferencePoints {
  private static final int TILE = 24;
  private static final int PANEL = 512;
  private static final double GOLDEN = 0.6180339887498949;

  private final double[][] points;
  private final int width;
  private final float[] columns;

  /** Receives the similarities of one query. */
  public interface Visitor {
    /** Reference r has the value -|query - r|^2 / 2 at {@code values[at + r]}. */
    void visit(int query, float[] values, int at);
  }

  /** Keeps {@code points}, each of {@code width} features, without copying them. */
  public ReferencePoints(double[][] points, int width) {
    this.points = points;
    this.width = width;
    int n = points.length;
    columns = new float[Math.multiplyExact(width + 2, n)];
    for (int r = 0; r < n; r++) {
      for (int f = 0; f < width; f++) {
        columns[f * n + r] = (float) points[r][f];
      }
      columns[width * n + r] = 1;
      columns[(width + 1) * n + r] = (float) (-0.5 * Moments.dot(points[r], points[r]));
    }
  }

  /** All indices below {@code count}, or {@code limit} of them spread evenly. */
  public static int[] thin(int count, int limit) {
    if (count <= limit) {
      return IntStream.range(0, count).toArray();
    }
    // The irrational jitter keeps the stride from locking onto one position within the bags.
    return IntStream.range(0, limit)
        .map(
            i -> {
              long from = (long) i * count / limit;
              long to = (i + 1L) * count / limit;
              return (int) from + (int) (i * GOLDEN % 1 * (to - from));
            })
        .toArray();
  }

  /** The rows of {@code x} at {@code indices}. */
  public static double[][] select(double[][] x, int[] indices) {
    return Arrays.stream(indices).mapToObj(i -> x[i]).toArray(double[][]::new);
  }

  /** The stored points. */
  public double[][] points() {
    return points;
  }

  /** Visits each query in order. */
  public void compare(double[][] queries, Visitor visitor) {
    int n = points.length;
    Matrix rows = rows(queries);
    float[] values = new float[Math.min(TILE, queries.length) * n];
    for (int start = 0; start < queries.length; start += TILE) {
      int count = Math.min(TILE, queries.length - start);
      Floats.multiply(
          count, n, width + 2, rows.from(start, 0), Matrix.of(columns, n), Matrix.of(values, n));
      for (int q = 0; q < count; q++) {
        visitor.visit(start + q, values, q * n);
      }
    }
  }

  /** For each query, the sum over the references r of exp(-|query - r|^2 / 2), which may be 0. */
  double[] kernelSums(double[][] queries) {
    Matrix rows = rows(queries);
    double[] sums = new double[queries.length];
    float[] ones = new float[Math.min(PANEL, points.length)];
    Arrays.fill(ones, 1);
    float[] values = new float[Math.min(TILE, queries.length) * ones.length];
    // A tile of queries against a panel of references stays in the processor's cache.
    for (int first = 0; first < points.length; first += PANEL) {
      int n = Math.min(PANEL, points.length - first);
      Matrix panel = Matrix.of(columns, points.length).from(0, first);
      for (int start = 0; start < queries.length; start += TILE) {
        int count = Math.min(TILE, queries.length - start);
        Floats.multiply(count, n, width + 2, rows.from(start, 0), panel, Matrix.of(values, n));
        Floats.exp(values, 0, count * n);
        for (int q = 0; q < count; q++) {
          sums[start + q] += Floats.dot(values, q * n, ones, 0, n);
        }
      }
    }
    return sums;
  }

  private Matrix rows(double[][] queries) {
    int k = width + 2;
    float[] rows = new float[Math.multiplyExact(queries.length, k)];
    for (int q = 0; q < queries.length; q++) {
      for (int f = 0; f < width; f++) {
        rows[q * k + f] = (float) queries[q][f];
      }
      rows[q * k + width] = (float) (-0.5 * Moments.dot(queries[q], queries[q]));
      rows[q * k + width + 1] = 1;
    }
    return Matrix.of(rows, k);
  }
}
