package org.biomil.networks.internal.kernels.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;
import static org.biomil.networks.internal.kernels.simd.VectorKernels.L;
import static org.biomil.networks.internal.kernels.simd.VectorKernels.S;

import jdk.incubator.vector.FloatVector;
import org.biomil.networks.internal.kernels.LaneKernels;
import org.biomil.networks.internal.kernels.LaneNorm;
import org.biomil.networks.internal.kernels.Matrix;

/**
 * {@link LaneKernels} with eight or nine sums at a time, or sixteen on the widest vectors. Twelve
 * would spill from the 16 registers of AVX2, which halves the speed. Sum {@code sMT} is map M at
 * position T.
 */
final class VectorLanes implements LaneKernels {
  @Override
  public int lanes() {
    return L;
  }

  @Override
  public LaneNorm norm() {
    return new VectorNorm();
  }

  @Override
  public boolean pairsGroups() {
    return L >= 16;
  }

  @Override
  public void product(int positions, int maps, int depth, Matrix x, Matrix w, Matrix z) {
    for (int t = 0; t < positions; t += maps < GROUP ? 3 : 2) {
      if (maps > GROUP) {
        eightMaps(t, depth, x, w, z, maps - 1);
      } else if (maps == GROUP) {
        fourMaps(t, depth, x, w, z);
      } else {
        threeMaps(t, depth, x, w, z, maps - 1);
      }
    }
  }

  /** Eight maps, of which those past {@code last} repeat it, at two positions. */
  private static void eightMaps(
      int t, int depth, Matrix windows, Matrix weights, Matrix result, int last) {
    FloatVector s00 = zero(S);
    FloatVector s01 = zero(S);
    FloatVector s10 = zero(S);
    FloatVector s11 = zero(S);
    FloatVector s20 = zero(S);
    FloatVector s21 = zero(S);
    FloatVector s30 = zero(S);
    FloatVector s31 = zero(S);
    FloatVector s40 = zero(S);
    FloatVector s41 = zero(S);
    FloatVector s50 = zero(S);
    FloatVector s51 = zero(S);
    FloatVector s60 = zero(S);
    FloatVector s61 = zero(S);
    FloatVector s70 = zero(S);
    FloatVector s71 = zero(S);
    float[] x = windows.data();
    float[] w = weights.data();
    int w0 = weights.offset();
    int w1 = w0 + depth * GROUP;
    int x0 = windows.index(t, 0);
    int x1 = x0 + windows.rowStep();
    for (int p = 0; p < depth; p++) {
      FloatVector v0 = fromArray(S, x, x0 + p * L);
      FloatVector v1 = fromArray(S, x, x1 + p * L);
      FloatVector weight = broadcast(S, w[w0 + p * GROUP]);
      s00 = v0.fma(weight, s00);
      s01 = v1.fma(weight, s01);
      weight = broadcast(S, w[w0 + p * GROUP + 1]);
      s10 = v0.fma(weight, s10);
      s11 = v1.fma(weight, s11);
      weight = broadcast(S, w[w0 + p * GROUP + 2]);
      s20 = v0.fma(weight, s20);
      s21 = v1.fma(weight, s21);
      weight = broadcast(S, w[w0 + p * GROUP + 3]);
      s30 = v0.fma(weight, s30);
      s31 = v1.fma(weight, s31);
      weight = broadcast(S, w[w1 + p * GROUP]);
      s40 = v0.fma(weight, s40);
      s41 = v1.fma(weight, s41);
      weight = broadcast(S, w[w1 + p * GROUP + 1]);
      s50 = v0.fma(weight, s50);
      s51 = v1.fma(weight, s51);
      weight = broadcast(S, w[w1 + p * GROUP + 2]);
      s60 = v0.fma(weight, s60);
      s61 = v1.fma(weight, s61);
      weight = broadcast(S, w[w1 + p * GROUP + 3]);
      s70 = v0.fma(weight, s70);
      s71 = v1.fma(weight, s71);
    }
    float[] z = result.data();
    int step = result.rowStep();
    int z0 = result.index(t, 0);
    s00.intoArray(z, z0);
    s01.intoArray(z, z0 + step);
    s10.intoArray(z, z0 + L);
    s11.intoArray(z, z0 + L + step);
    s20.intoArray(z, z0 + 2 * L);
    s21.intoArray(z, z0 + 2 * L + step);
    s30.intoArray(z, z0 + 3 * L);
    s31.intoArray(z, z0 + 3 * L + step);
    s40.intoArray(z, z0 + 4 * L);
    s41.intoArray(z, z0 + 4 * L + step);
    int z5 = z0 + Math.min(5, last) * L;
    s50.intoArray(z, z5);
    s51.intoArray(z, z5 + step);
    int z6 = z0 + Math.min(6, last) * L;
    s60.intoArray(z, z6);
    s61.intoArray(z, z6 + step);
    int z7 = z0 + Math.min(7, last) * L;
    s70.intoArray(z, z7);
    s71.intoArray(z, z7 + step);
  }

  /** Four maps at two positions. */
  private static void fourMaps(int t, int depth, Matrix windows, Matrix weights, Matrix result) {
    FloatVector s00 = zero(S);
    FloatVector s01 = zero(S);
    FloatVector s10 = zero(S);
    FloatVector s11 = zero(S);
    FloatVector s20 = zero(S);
    FloatVector s21 = zero(S);
    FloatVector s30 = zero(S);
    FloatVector s31 = zero(S);
    float[] x = windows.data();
    float[] w = weights.data();
    int w0 = weights.offset();
    int x0 = windows.index(t, 0);
    int x1 = x0 + windows.rowStep();
    for (int p = 0; p < depth; p++) {
      FloatVector v0 = fromArray(S, x, x0 + p * L);
      FloatVector v1 = fromArray(S, x, x1 + p * L);
      FloatVector weight = broadcast(S, w[w0 + p * GROUP]);
      s00 = v0.fma(weight, s00);
      s01 = v1.fma(weight, s01);
      weight = broadcast(S, w[w0 + p * GROUP + 1]);
      s10 = v0.fma(weight, s10);
      s11 = v1.fma(weight, s11);
      weight = broadcast(S, w[w0 + p * GROUP + 2]);
      s20 = v0.fma(weight, s20);
      s21 = v1.fma(weight, s21);
      weight = broadcast(S, w[w0 + p * GROUP + 3]);
      s30 = v0.fma(weight, s30);
      s31 = v1.fma(weight, s31);
    }
    float[] z = result.data();
    int step = result.rowStep();
    int z0 = result.index(t, 0);
    s00.intoArray(z, z0);
    s01.intoArray(z, z0 + step);
    s10.intoArray(z, z0 + L);
    s11.intoArray(z, z0 + L + step);
    s20.intoArray(z, z0 + 2 * L);
    s21.intoArray(z, z0 + 2 * L + step);
    s30.intoArray(z, z0 + 3 * L);
    s31.intoArray(z, z0 + 3 * L + step);
  }

  /** Three maps, of which those past {@code last} repeat it, at three positions. */
  private static void threeMaps(
      int t, int depth, Matrix windows, Matrix weights, Matrix result, int last) {
    FloatVector s00 = zero(S);
    FloatVector s01 = zero(S);
    FloatVector s02 = zero(S);
    FloatVector s10 = zero(S);
    FloatVector s11 = zero(S);
    FloatVector s12 = zero(S);
    FloatVector s20 = zero(S);
    FloatVector s21 = zero(S);
    FloatVector s22 = zero(S);
    float[] x = windows.data();
    float[] w = weights.data();
    int w0 = weights.offset();
    int x0 = windows.index(t, 0);
    int x1 = x0 + windows.rowStep();
    int x2 = x1 + windows.rowStep();
    for (int p = 0; p < depth; p++) {
      FloatVector v0 = fromArray(S, x, x0 + p * L);
      FloatVector v1 = fromArray(S, x, x1 + p * L);
      FloatVector v2 = fromArray(S, x, x2 + p * L);
      FloatVector weight = broadcast(S, w[w0 + p * GROUP]);
      s00 = v0.fma(weight, s00);
      s01 = v1.fma(weight, s01);
      s02 = v2.fma(weight, s02);
      weight = broadcast(S, w[w0 + p * GROUP + 1]);
      s10 = v0.fma(weight, s10);
      s11 = v1.fma(weight, s11);
      s12 = v2.fma(weight, s12);
      weight = broadcast(S, w[w0 + p * GROUP + 2]);
      s20 = v0.fma(weight, s20);
      s21 = v1.fma(weight, s21);
      s22 = v2.fma(weight, s22);
    }
    float[] z = result.data();
    int step = result.rowStep();
    int z0 = result.index(t, 0);
    s00.intoArray(z, z0);
    s01.intoArray(z, z0 + step);
    s02.intoArray(z, z0 + 2 * step);
    int z1 = z0 + Math.min(1, last) * L;
    s10.intoArray(z, z1);
    s11.intoArray(z, z1 + step);
    s12.intoArray(z, z1 + 2 * step);
    int z2 = z0 + Math.min(2, last) * L;
    s20.intoArray(z, z2);
    s21.intoArray(z, z2 + step);
    s22.intoArray(z, z2 + 2 * step);
  }

  @Override
  public void finish(Finish how, int windows, Matrix z, Matrix y) {
    VectorActivations.finish(how, windows, z, y);
  }

  @Override
  public void gate(Finish how, int positions, Matrix y, Matrix g, Matrix dz, float[] sums) {
    VectorActivations.gate(how, positions, y, g, dz, sums);
  }

  @Override
  public void addProducts(int positions, int depth, Matrix x, Matrix dz, float[] sums, int at) {
    for (int p = 0; p < depth; p += GROUP) {
      addTile(positions, x, p, dz, sums, at + p * GROUP * L);
    }
  }

  /** Four maps by four columns of the windows; here sum {@code sMP} is map M and column P. */
  private static void addTile(
      int positions, Matrix windows, int column, Matrix maps, float[] sums, int at) {
    FloatVector s00 = fromArray(S, sums, at);
    FloatVector s10 = fromArray(S, sums, at + L);
    FloatVector s20 = fromArray(S, sums, at + 2 * L);
    FloatVector s30 = fromArray(S, sums, at + 3 * L);
    FloatVector s01 = fromArray(S, sums, at + 4 * L);
    FloatVector s11 = fromArray(S, sums, at + 5 * L);
    FloatVector s21 = fromArray(S, sums, at + 6 * L);
    FloatVector s31 = fromArray(S, sums, at + 7 * L);
    FloatVector s02 = fromArray(S, sums, at + 8 * L);
    FloatVector s12 = fromArray(S, sums, at + 9 * L);
    FloatVector s22 = fromArray(S, sums, at + 10 * L);
    FloatVector s32 = fromArray(S, sums, at + 11 * L);
    FloatVector s03 = fromArray(S, sums, at + 12 * L);
    FloatVector s13 = fromArray(S, sums, at + 13 * L);
    FloatVector s23 = fromArray(S, sums, at + 14 * L);
    FloatVector s33 = fromArray(S, sums, at + 15 * L);
    float[] x = windows.data();
    float[] dz = maps.data();
    int xStep = windows.rowStep();
    int dzStep = maps.rowStep();
    int end = maps.index(positions, 0);
    for (int i = windows.index(0, column), j = maps.offset(); j < end; i += xStep, j += dzStep) {
      FloatVector d0 = fromArray(S, dz, j);
      FloatVector d1 = fromArray(S, dz, j + L);
      FloatVector d2 = fromArray(S, dz, j + 2 * L);
      FloatVector d3 = fromArray(S, dz, j + 3 * L);
      FloatVector v = fromArray(S, x, i);
      s00 = v.fma(d0, s00);
      s10 = v.fma(d1, s10);
      s20 = v.fma(d2, s20);
      s30 = v.fma(d3, s30);
      v = fromArray(S, x, i + L);
      s01 = v.fma(d0, s01);
      s11 = v.fma(d1, s11);
      s21 = v.fma(d2, s21);
      s31 = v.fma(d3, s31);
      v = fromArray(S, x, i + 2 * L);
      s02 = v.fma(d0, s02);
      s12 = v.fma(d1, s12);
      s22 = v.fma(d2, s22);
      s32 = v.fma(d3, s32);
      v = fromArray(S, x, i + 3 * L);
      s03 = v.fma(d0, s03);
      s13 = v.fma(d1, s13);
      s23 = v.fma(d2, s23);
      s33 = v.fma(d3, s33);
    }
    s00.intoArray(sums, at);
    s10.intoArray(sums, at + L);
    s20.intoArray(sums, at + 2 * L);
    s30.intoArray(sums, at + 3 * L);
    s01.intoArray(sums, at + 4 * L);
    s11.intoArray(sums, at + 5 * L);
    s21.intoArray(sums, at + 6 * L);
    s31.intoArray(sums, at + 7 * L);
    s02.intoArray(sums, at + 8 * L);
    s12.intoArray(sums, at + 9 * L);
    s22.intoArray(sums, at + 10 * L);
    s32.intoArray(sums, at + 11 * L);
    s03.intoArray(sums, at + 12 * L);
    s13.intoArray(sums, at + 13 * L);
    s23.intoArray(sums, at + 14 * L);
    s33.intoArray(sums, at + 15 * L);
  }
}
