package org.biomil.networks.internal.kernels.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;
import static org.biomil.networks.internal.kernels.simd.VectorKernels.L;
import static org.biomil.networks.internal.kernels.simd.VectorKernels.S;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.biomil.networks.internal.kernels.LaneKernels;
import org.biomil.networks.internal.kernels.Matrix;

/**
 * {@link LaneKernels} with twelve sums at a time, which leaves room for the factors in 16
 * registers. Sum {@code sMT} is map M at position T.
 */
final class VectorLanes implements LaneKernels {
  @Override
  public int lanes() {
    return L;
  }

  @Override
  public void product(int positions, int maps, int depth, Matrix x, Matrix w, Matrix z) {
    for (int t = 0; t < positions; t += maps == GROUP ? 3 : 4) {
      int xAt = x.index(t, 0);
      int zAt = z.index(t, 0);
      if (maps == GROUP) {
        fourMaps(
            w.data(),
            w.offset(),
            depth,
            x.data(),
            xAt,
            x.rowStep(),
            z.data(),
            zAt,
            z.rowStep(),
            maps - 1);
      } else {
        threeMaps(
            w.data(),
            w.offset(),
            depth,
            x.data(),
            xAt,
            x.rowStep(),
            z.data(),
            zAt,
            z.rowStep(),
            maps - 1);
      }
    }
  }

  /** Four maps at three positions. */
  private static void fourMaps(
      float[] w,
      int wAt,
      int depth,
      float[] x,
      int x0,
      int xStep,
      float[] z,
      int z0,
      int zStep,
      int last) {
    FloatVector s00 = zero(S);
    FloatVector s01 = zero(S);
    FloatVector s02 = zero(S);
    FloatVector s10 = zero(S);
    FloatVector s11 = zero(S);
    FloatVector s12 = zero(S);
    FloatVector s20 = zero(S);
    FloatVector s21 = zero(S);
    FloatVector s22 = zero(S);
    FloatVector s30 = zero(S);
    FloatVector s31 = zero(S);
    FloatVector s32 = zero(S);
    int x1 = x0 + xStep;
    int x2 = x1 + xStep;
    for (int p = 0; p < depth; p++) {
      FloatVector v0 = fromArray(S, x, x0 + p * L);
      FloatVector v1 = fromArray(S, x, x1 + p * L);
      FloatVector v2 = fromArray(S, x, x2 + p * L);
      FloatVector weight = broadcast(S, w[wAt + p * GROUP]);
      s00 = v0.fma(weight, s00);
      s01 = v1.fma(weight, s01);
      s02 = v2.fma(weight, s02);
      weight = broadcast(S, w[wAt + p * GROUP + 1]);
      s10 = v0.fma(weight, s10);
      s11 = v1.fma(weight, s11);
      s12 = v2.fma(weight, s12);
      weight = broadcast(S, w[wAt + p * GROUP + 2]);
      s20 = v0.fma(weight, s20);
      s21 = v1.fma(weight, s21);
      s22 = v2.fma(weight, s22);
      weight = broadcast(S, w[wAt + p * GROUP + 3]);
      s30 = v0.fma(weight, s30);
      s31 = v1.fma(weight, s31);
      s32 = v2.fma(weight, s32);
    }
    s00.intoArray(z, z0);
    s01.intoArray(z, z0 + zStep);
    s02.intoArray(z, z0 + 2 * zStep);
    int z1 = z0 + Math.min(1, last) * L;
    s10.intoArray(z, z1);
    s11.intoArray(z, z1 + zStep);
    s12.intoArray(z, z1 + 2 * zStep);
    int z2 = z0 + Math.min(2, last) * L;
    s20.intoArray(z, z2);
    s21.intoArray(z, z2 + zStep);
    s22.intoArray(z, z2 + 2 * zStep);
    int z3 = z0 + Math.min(3, last) * L;
    s30.intoArray(z, z3);
    s31.intoArray(z, z3 + zStep);
    s32.intoArray(z, z3 + 2 * zStep);
  }

  /** Three maps at four positions. */
  private static void threeMaps(
      float[] w,
      int wAt,
      int depth,
      float[] x,
      int x0,
      int xStep,
      float[] z,
      int z0,
      int zStep,
      int last) {
    FloatVector s00 = zero(S);
    FloatVector s01 = zero(S);
    FloatVector s02 = zero(S);
    FloatVector s03 = zero(S);
    FloatVector s10 = zero(S);
    FloatVector s11 = zero(S);
    FloatVector s12 = zero(S);
    FloatVector s13 = zero(S);
    FloatVector s20 = zero(S);
    FloatVector s21 = zero(S);
    FloatVector s22 = zero(S);
    FloatVector s23 = zero(S);
    int x1 = x0 + xStep;
    int x2 = x1 + xStep;
    int x3 = x2 + xStep;
    for (int p = 0; p < depth; p++) {
      FloatVector w0 = broadcast(S, w[wAt + p * GROUP]);
      FloatVector w1 = broadcast(S, w[wAt + p * GROUP + 1]);
      FloatVector w2 = broadcast(S, w[wAt + p * GROUP + 2]);
      FloatVector v = fromArray(S, x, x0 + p * L);
      s00 = v.fma(w0, s00);
      s10 = v.fma(w1, s10);
      s20 = v.fma(w2, s20);
      v = fromArray(S, x, x1 + p * L);
      s01 = v.fma(w0, s01);
      s11 = v.fma(w1, s11);
      s21 = v.fma(w2, s21);
      v = fromArray(S, x, x2 + p * L);
      s02 = v.fma(w0, s02);
      s12 = v.fma(w1, s12);
      s22 = v.fma(w2, s22);
      v = fromArray(S, x, x3 + p * L);
      s03 = v.fma(w0, s03);
      s13 = v.fma(w1, s13);
      s23 = v.fma(w2, s23);
    }
    s00.intoArray(z, z0);
    s01.intoArray(z, z0 + zStep);
    s02.intoArray(z, z0 + 2 * zStep);
    s03.intoArray(z, z0 + 3 * zStep);
    int z1 = z0 + Math.min(1, last) * L;
    s10.intoArray(z, z1);
    s11.intoArray(z, z1 + zStep);
    s12.intoArray(z, z1 + 2 * zStep);
    s13.intoArray(z, z1 + 3 * zStep);
    int z2 = z0 + Math.min(2, last) * L;
    s20.intoArray(z, z2);
    s21.intoArray(z, z2 + zStep);
    s22.intoArray(z, z2 + 2 * zStep);
    s23.intoArray(z, z2 + 3 * zStep);
  }

  @Override
  public void finish(Finish how, int windows, float[] z, int zAt, float[] y, int yAt) {
    int step = how.maps() * L;
    for (int w = 0; w < windows; w++) {
      if (how.average() || how.pool() == 1) {
        mean(how, z, zAt + w * how.pool() * step, y, yAt + w * step);
      } else {
        max(how, z, zAt + w * how.pool() * step, y, yAt + w * step);
      }
    }
  }

  private static void mean(Finish how, float[] z, int zAt, float[] y, int yAt) {
    int step = how.maps() * L;
    FloatVector floor = broadcast(S, how.floor());
    for (int m = 0; m < how.maps(); m++) {
      FloatVector scale = broadcast(S, how.scale()[m]);
      FloatVector shift = broadcast(S, how.shift()[m]);
      FloatVector sum = zero(S);
      for (int at = zAt + m * L; at < zAt + how.pool() * step; at += step) {
        FloatVector v = fromArray(S, z, at).fma(scale, shift);
        sum = sum.add(v.blend(floor, v.lt(floor)));
      }
      sum.mul(1f / how.pool()).intoArray(y, yAt + m * L);
    }
  }

  /** Compares bits, as the max pooling of {@link VectorKernels} does. */
  private static void max(Finish how, float[] z, int zAt, float[] y, int yAt) {
    int step = how.maps() * L;
    FloatVector floor = broadcast(S, how.floor());
    for (int m = 0; m < how.maps(); m++) {
      FloatVector scale = broadcast(S, how.scale()[m]);
      FloatVector shift = broadcast(S, how.shift()[m]);
      IntVector greatest = fromArray(S, z, zAt + m * L).fma(scale, shift).reinterpretAsInts();
      IntVector least = greatest;
      for (int at = zAt + m * L + step; at < zAt + how.pool() * step; at += step) {
        IntVector bits = fromArray(S, z, at).fma(scale, shift).reinterpretAsInts();
        greatest = greatest.max(bits);
        least = least.min(bits);
      }
      FloatVector best = greatest.blend(least, greatest.lt(0)).reinterpretAsFloats();
      best.blend(floor, best.lt(floor)).intoArray(y, yAt + m * L);
    }
  }
}
