package org.biomil.networks.internal.kernels.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;
import static org.biomil.networks.internal.kernels.simd.VectorKernels.L;
import static org.biomil.networks.internal.kernels.simd.VectorKernels.S;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import org.biomil.networks.internal.kernels.LaneKernels.Finish;
import org.biomil.networks.internal.kernels.LaneNorm;
import org.biomil.networks.internal.kernels.Matrix;

/** {@link LaneNorm}, map by map within stretches of positions that fit the first cache. */
final class VectorNorm implements LaneNorm {
  private static final int STRETCH = 24;

  @Override
  public float[] squares(int maps, int positions, Matrix z, float[] centre) {
    float[] sums = new float[2 * maps * L];
    for (int t = 0; t < positions; t += STRETCH) {
      for (int m = 0; m < maps; m++) {
        addSquares(m, t, Math.min(positions, t + STRETCH), z, centre[m], sums);
      }
    }
    return sums;
  }

  private static void addSquares(int m, int from, int to, Matrix z, float middle, float[] sums) {
    FloatVector centre = broadcast(S, middle);
    FloatVector sum = fromArray(S, sums, 2 * m * L);
    FloatVector squares = fromArray(S, sums, (2 * m + 1) * L);
    float[] in = z.data();
    for (int at = z.index(from, m), end = z.index(to, m); at < end; at += z.rowStep()) {
      FloatVector u = fromArray(S, in, at).sub(centre);
      sum = u.add(sum);
      squares = u.fma(u, squares);
    }
    sum.intoArray(sums, 2 * m * L);
    squares.intoArray(sums, (2 * m + 1) * L);
  }

  @Override
  public float[] deltas(Terms terms, int positions, Matrix z, Matrix g) {
    float[] sums = new float[2 * terms.finish().maps() * L];
    for (int t = 0; t < positions; t += STRETCH) {
      for (int m = 0; m < terms.finish().maps(); m++) {
        addDeltas(terms, m, t, Math.min(positions, t + STRETCH), z, g, sums);
      }
    }
    return sums;
  }

  private static void addDeltas(
      Terms terms, int m, int from, int to, Matrix z, Matrix g, float[] sums) {
    Finish how = terms.finish();
    FloatVector floor = broadcast(S, how.floor());
    FloatVector scale = broadcast(S, how.scale()[m]);
    FloatVector shift = broadcast(S, how.shift()[m]);
    FloatVector mean = broadcast(S, terms.mean()[m]);
    FloatVector share = broadcast(S, 1f / how.pool());
    FloatVector sum = fromArray(S, sums, 2 * m * L);
    FloatVector products = fromArray(S, sums, (2 * m + 1) * L);
    int window = g.index(from / how.pool(), m);
    int left = how.pool() - from % how.pool();
    for (int at = z.index(from, m), end = z.index(to, m); at < end; at += z.rowStep()) {
      FloatVector v = fromArray(S, z.data(), at);
      FloatVector delta =
          zero(S).blend(fromArray(S, g.data(), window), floor.lt(v.fma(scale, shift)));
      sum = delta.fma(share, sum);
      products = delta.mul(share).fma(v.sub(mean), products);
      if (--left == 0) {
        left = how.pool();
        window += g.rowStep();
      }
    }
    sum.intoArray(sums, 2 * m * L);
    products.intoArray(sums, (2 * m + 1) * L);
  }

  @Override
  public void backward(Terms terms, int positions, int active, Matrix z, Matrix g, Matrix dz) {
    float[] used = new float[L];
    Arrays.fill(used, 0, active, 1);
    for (int t = 0; t < positions; t += STRETCH) {
      for (int m = 0; m < terms.finish().maps(); m++) {
        backward(terms, m, t, Math.min(positions, t + STRETCH), used, z, g, dz);
      }
    }
  }

  /** An idle lane's g is 0 already. */
  private static void backward(
      Terms terms, int m, int from, int to, float[] used, Matrix z, Matrix g, Matrix dz) {
    Finish how = terms.finish();
    FloatVector floor = broadcast(S, how.floor());
    FloatVector scale = broadcast(S, how.scale()[m]);
    FloatVector shift = broadcast(S, how.shift()[m]);
    FloatVector share = broadcast(S, how.scale()[m] / how.pool());
    FloatVector slope = fromArray(S, used, 0).mul(broadcast(S, terms.slope()[m]));
    FloatVector offset = fromArray(S, used, 0).mul(broadcast(S, terms.offset()[m]));
    int window = g.index(from / how.pool(), m);
    int left = how.pool() - from % how.pool();
    int apart = dz.offset() - z.offset();
    for (int at = z.index(from, m), end = z.index(to, m); at < end; at += z.rowStep()) {
      FloatVector v = fromArray(S, z.data(), at);
      FloatVector delta =
          zero(S).blend(fromArray(S, g.data(), window), floor.lt(v.fma(scale, shift)));
      delta.fma(share, v.fma(slope, offset)).intoArray(dz.data(), at + apart);
      if (--left == 0) {
        left = how.pool();
        window += g.rowStep();
      }
    }
  }
}
