package org.biomil.networks.internal.statistics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.biomil.networks.internal.kernels.Floats;
import org.biomil.networks.internal.kernels.Matrix;

/**
 * Stored points that kernel methods compare queries with. Distances come from a matrix product in
 * single precision, for a few queries at a time, so no all-pairs matrix exists.
 */
public final class References {
  private static final int TILE = 24;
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
  public References(double[][] points, int width) {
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
    int k = width + 2;
    float[] rows = new float[Math.min(TILE, queries.length) * k];
    float[] values = new float[Math.min(TILE, queries.length) * n];
    for (int start = 0; start < queries.length; start += TILE) {
      int count = Math.min(TILE, queries.length - start);
      for (int q = 0; q < count; q++) {
        double[] query = queries[start + q];
        for (int f = 0; f < width; f++) {
          rows[q * k + f] = (float) query[f];
        }
        rows[q * k + width] = (float) (-0.5 * Moments.dot(query, query));
        rows[q * k + width + 1] = 1;
      }
      Floats.multiply(count, n, k, Matrix.of(rows, k), Matrix.of(columns, n), Matrix.of(values, n));
      for (int q = 0; q < count; q++) {
        visitor.visit(start + q, values, q * n);
      }
    }
  }
}
