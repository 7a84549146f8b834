package org.biomil.networks.internal.kernels.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;
import static org.biomil.networks.internal.kernels.simd.VectorKernels.L;
import static org.biomil.networks.internal.kernels.simd.VectorKernels.S;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.biomil.networks.internal.kernels.LaneKernels;
import org.biomil.networks.internal.kernels.LaneKernels.Finish;
import org.biomil.networks.internal.kernels.Matrix;

/** The {@link LaneKernels} that follow a convolution: bias, ReLU and pooling, and the way back. */
final class VectorActivations {
  private VectorActivations() {}

  static void finish(Finish how, int windows, Matrix z, Matrix y) {
    for (int m = 0; m < how.maps() && how.pool() == 1; m++) {
      activate(how, m, windows, z, y);
    }
    for (int w = 0; w < windows && how.pool() > 1; w++) {
      if (how.average()) {
        mean(how, w, z, y);
      } else if (how.floor() == 0) {
        rectifiedMax(how, w, z, y);
      } else {
        max(how, w, z, y);
      }
    }
  }

  private static void mean(Finish how, int window, Matrix z, Matrix y) {
    FloatVector floor = broadcast(S, how.floor());
    float[] in = z.data();
    int step = z.rowStep();
    for (int m = 0; m < how.maps(); m++) {
      FloatVector scale = broadcast(S, how.scale()[m]);
      FloatVector shift = broadcast(S, how.shift()[m]);
      FloatVector sum = zero(S);
      for (int at = z.index(window * how.pool(), m), end = at + how.pool() * step;
          at < end;
          at += step) {
        FloatVector v = fromArray(S, in, at).fma(scale, shift);
        sum = v.blend(floor, v.lt(floor)).add(sum);
      }
      sum.mul(1f / how.pool()).intoArray(y.data(), y.index(window, m));
    }
  }

  /** Compares bits, as the max pooling of {@link VectorKernels} does. */
  private static void max(Finish how, int window, Matrix z, Matrix y) {
    FloatVector floor = broadcast(S, how.floor());
    float[] in = z.data();
    int step = z.rowStep();
    for (int m = 0; m < how.maps(); m++) {
      FloatVector scale = broadcast(S, how.scale()[m]);
      FloatVector shift = broadcast(S, how.shift()[m]);
      int first = z.index(window * how.pool(), m);
      IntVector greatest = fromArray(S, in, first).fma(scale, shift).reinterpretAsInts();
      IntVector least = greatest;
      for (int at = first + step, end = first + how.pool() * step; at < end; at += step) {
        IntVector bits = fromArray(S, in, at).fma(scale, shift).reinterpretAsInts();
        greatest = bits.max(greatest);
        least = bits.min(least);
      }
      FloatVector best = greatest.blend(least, greatest.lt(0)).reinterpretAsFloats();
      best.blend(floor, best.lt(floor)).intoArray(y.data(), y.index(window, m));
    }
  }

  /** Likewise above 0, where bits rank as floats do. Two maps at a time halve the loops. */
  private static void rectifiedMax(Finish how, int window, Matrix z, Matrix y) {
    float[] in = z.data();
    int step = z.rowStep();
    for (int m = 0; m < how.maps(); m += 2) {
      int n = Math.min(m + 1, how.maps() - 1);
      int apart = (n - m) * z.columnStep();
      FloatVector scale0 = broadcast(S, how.scale()[m]);
      FloatVector shift0 = broadcast(S, how.shift()[m]);
      FloatVector scale1 = broadcast(S, how.scale()[n]);
      FloatVector shift1 = broadcast(S, how.shift()[n]);
      IntVector best0 = zero(S).reinterpretAsInts();
      IntVector best1 = best0;
      for (int at = z.index(window * how.pool(), m), end = at + how.pool() * step;
          at < end;
          at += step) {
        best0 = fromArray(S, in, at).fma(scale0, shift0).reinterpretAsInts().max(best0);
        best1 = fromArray(S, in, at + apart).fma(scale1, shift1).reinterpretAsInts().max(best1);
      }
      best0.reinterpretAsFloats().intoArray(y.data(), y.index(window, m));
      best1.reinterpretAsFloats().intoArray(y.data(), y.index(window, n));
    }
  }

  private static void activate(Finish how, int m, int positions, Matrix z, Matrix y) {
    FloatVector floor = broadcast(S, how.floor());
    FloatVector scale = broadcast(S, how.scale()[m]);
    FloatVector shift = broadcast(S, how.shift()[m]);
    float[] in = z.data();
    float[] out = y.data();
    int inStep = z.rowStep();
    int outStep = y.rowStep();
    for (int i = z.index(0, m), o = y.index(0, m), end = z.index(positions, m);
        i < end;
        i += inStep, o += outStep) {
      FloatVector v = fromArray(S, in, i).fma(scale, shift);
      v.blend(floor, v.lt(floor)).intoArray(out, o);
    }
  }

  static void gate(Finish how, int positions, Matrix y, Matrix g, Matrix dz, float[] sums) {
    for (int m = 0; m < how.maps(); m++) {
      gate(how.floor(), m, positions, y, g, dz, sums);
    }
  }

  private static void gate(
      float least, int m, int positions, Matrix y, Matrix g, Matrix dz, float[] sums) {
    FloatVector floor = broadcast(S, least);
    FloatVector sum = fromArray(S, sums, m * L);
    float[] outputs = y.data();
    float[] in = g.data();
    float[] out = dz.data();
    int end = y.index(positions, m);
    for (int at = y.index(0, m), i = g.index(0, m), o = dz.index(0, m);
        at < end;
        at += y.rowStep(), i += g.rowStep(), o += dz.rowStep()) {
      FloatVector v = zero(S).blend(fromArray(S, in, i), floor.lt(fromArray(S, outputs, at)));
      v.intoArray(out, o);
      sum = v.add(sum);
    }
    sum.intoArray(sums, m * L);
  }
}
