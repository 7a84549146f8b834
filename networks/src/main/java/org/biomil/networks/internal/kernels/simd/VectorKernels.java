package org.biomil.networks.internal.kernels.simd;

import java.util.Optional;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.biomil.networks.internal.kernels.KernelChoice;
import org.biomil.networks.internal.kernels.Kernels;
import org.biomil.networks.internal.kernels.LaneKernels;
import org.biomil.networks.internal.kernels.Matrix;
import org.biomil.networks.internal.kernels.SparseGradients;

/** {@link Kernels} on the widest vectors of this processor. */
public final class VectorKernels extends Kernels {
  static final VectorSpecies<Float> S = FloatVector.SPECIES_PREFERRED;
  static final int L = S.length();

  private final ThreadLocal<VectorProduct> products = ThreadLocal.withInitial(VectorProduct::new);

  /** Fails on a processor without fused multiply-add, which the JVM would emulate very slowly. */
  public VectorKernels() {
    if (L < 8
        && !"aarch64".equals(System.getProperty("os.arch"))
        && !KernelChoice.hasFusedMultiplyAdd()) {
      throw new UnsupportedOperationException("this processor has no fused multiply-add");
    }
  }

  @Override
  public int lanes() {
    return L;
  }

  @Override
  public Optional<LaneKernels> byLane() {
    return Optional.of(new VectorLanes());
  }

  @Override
  public void multiply(int m, int n, int k, Matrix a, Matrix b, Matrix c, boolean add) {
    if (m == 0 || n == 0 || k == 0) {
      super.multiply(m, n, k, a, b, c, add);
    } else {
      products.get().multiply(m, n, k, a, b, c, add);
    }
  }

  @Override
  public void axpy(float alpha, float[] x, int xAt, float[] y, int yAt, int n) {
    FloatVector factor = FloatVector.broadcast(S, alpha);
    int whole = S.loopBound(n);
    for (int i = 0; i < whole; i += L) {
      FloatVector.fromArray(S, x, xAt + i)
          .fma(factor, FloatVector.fromArray(S, y, yAt + i))
          .intoArray(y, yAt + i);
    }
    super.axpy(alpha, x, xAt + whole, y, yAt + whole, n - whole);
  }

  @Override
  public void add(int m, int n, Matrix a, float alpha, Matrix b, Matrix c) {
    int whole = S.loopBound(n);
    for (int i = 0; i < m; i++) {
      addRow(
          a.data(), a.index(i, 0), alpha, b.data(), b.index(i, 0), c.data(), c.index(i, 0), whole);
    }
    super.add(m, n - whole, a.from(0, whole), alpha, b.from(0, whole), c.from(0, whole));
  }

  private static void addRow(
      float[] a, int aAt, float alpha, float[] b, int bAt, float[] c, int cAt, int n) {
    FloatVector factor = FloatVector.broadcast(S, alpha);
    for (int j = 0; j < n; j += L) {
      FloatVector.fromArray(S, b, bAt + j)
          .fma(factor, FloatVector.fromArray(S, a, aAt + j))
          .intoArray(c, cAt + j);
    }
  }

  @Override
  public float dot(float[] x, int xAt, float[] y, int yAt, int n) {
    FloatVector sums = FloatVector.zero(S);
    int whole = S.loopBound(n);
    for (int i = 0; i < whole; i += L) {
      sums = FloatVector.fromArray(S, x, xAt + i).fma(FloatVector.fromArray(S, y, yAt + i), sums);
    }
    // reduceLanes may change its order of addition when the method is compiled.
    float[] lanes = new float[L];
    sums.intoArray(lanes, 0);
    float sum = super.dot(x, xAt + whole, y, yAt + whole, n - whole);
    for (float lane : lanes) {
      sum += lane;
    }
    return sum;
  }

  // The built-in EXP rounds differently before and after compilation.
  @Override
  public void exp(float[] x, int at, int n) {
    int end = at + S.loopBound(n);
    for (int i = at; i < end; i += L) {
      FloatVector v = FloatVector.fromArray(S, x, i);
      FloatVector rounded = v.mul(LOG2_E).add(ROUNDER);
      FloatVector whole = rounded.sub(ROUNDER);
      FloatVector r = v.sub(whole.mul(LN2_HIGH)).sub(whole.mul(LN2_LOW));
      FloatVector high = r.mul(1f / 720).add(1f / 120).mul(r).add(1f / 24).mul(r).add(1f / 6);
      FloatVector series = high.mul(r).add(0.5f).mul(r).add(1).mul(r).add(1);
      series
          .mul(rounded.reinterpretAsInts().lanewise(VectorOperators.LSHL, 23).reinterpretAsFloats())
          .blend(0, v.lt(EXP_MIN))
          .blend(Float.POSITIVE_INFINITY, v.compare(VectorOperators.GT, EXP_MAX))
          .intoArray(x, i);
    }
    super.exp(x, end, at + n - end);
  }

  @Override
  public void affine(
      float[] z,
      float[] scale,
      float[] shift,
      float[] x,
      float[] weight,
      float floor,
      float[] out,
      int n) {
    FloatVector least = FloatVector.broadcast(S, floor);
    for (int i = 0, j = 0; i < n; i += L, j = j + L == scale.length ? 0 : j + L) {
      FloatVector v =
          FloatVector.fromArray(S, z, i)
              .fma(FloatVector.fromArray(S, scale, j), FloatVector.fromArray(S, shift, j));
      v = FloatVector.fromArray(S, x, i).fma(FloatVector.fromArray(S, weight, j), v);
      v.blend(least, v.lt(least)).intoArray(out, i);
    }
  }

  @Override
  public void affine(float[] z, float[] scale, float[] shift, float floor, float[] out, int n) {
    FloatVector least = FloatVector.broadcast(S, floor);
    for (int i = 0, j = 0; i < n; i += L, j = j + L == scale.length ? 0 : j + L) {
      FloatVector v =
          FloatVector.fromArray(S, z, i)
              .fma(FloatVector.fromArray(S, scale, j), FloatVector.fromArray(S, shift, j));
      v.blend(least, v.lt(least)).intoArray(out, i);
    }
  }

  // In the pooling kernels a position's last vector spills into the next position, which is
  // always written later.
  @Override
  public void maxPool(float[] a, int channels, int pool, int windows, float[] out) {
    for (int c = lastVector(channels); c >= 0; c -= L) {
      maxPool(a, c, channels, pool, windows, out);
    }
  }

  /**
   * Compares bits as integers, which takes one instruction where floats take several. The greatest
   * float is the greatest integer or, if all are negative, the least.
   */
  private static void maxPool(float[] a, int c, int channels, int pool, int windows, float[] out) {
    for (int w = 0, at = c; w < windows; w++) {
      IntVector greatest = FloatVector.fromArray(S, a, at).reinterpretAsInts();
      IntVector least = greatest;
      int end = at + pool * channels;
      for (at += channels; at < end; at += channels) {
        IntVector bits = FloatVector.fromArray(S, a, at).reinterpretAsInts();
        greatest = bits.max(greatest);
        least = bits.min(least);
      }
      greatest.blend(least, greatest.lt(0)).reinterpretAsFloats().intoArray(out, w * channels + c);
    }
  }

  @Override
  public void averagePool(float[] a, int channels, int pool, int windows, float[] out) {
    for (int w = 0; w < windows; w++) {
      for (int c = 0; c < channels; c += L) {
        int first = w * pool * channels + c;
        FloatVector sum = FloatVector.fromArray(S, a, first);
        for (int at = first + channels; at < first + pool * channels; at += channels) {
          sum = FloatVector.fromArray(S, a, at).add(sum);
        }
        sum.mul(1f / pool).intoArray(out, w * channels + c);
      }
    }
  }

  @Override
  public void maxUnpool(
      float[] a, float[] maxima, float[] g, int channels, int pool, int windows, float[] out) {
    FloatVector zero = FloatVector.zero(S);
    for (int w = 0; w < windows; w++) {
      for (int c = lastVector(channels); c >= 0; c -= L) {
        FloatVector best = FloatVector.fromArray(S, maxima, w * channels + c);
        FloatVector left = FloatVector.fromArray(S, g, w * channels + c);
        int first = w * pool * channels + c;
        for (int at = first; at < first + pool * channels; at += channels) {
          FloatVector value = FloatVector.fromArray(S, a, at);
          zero.blend(left, value.eq(best)).intoArray(out, at);
          left = zero.blend(left, value.compare(VectorOperators.NE, best));
        }
      }
    }
  }

  @Override
  public void argMax(float[] a, float[] maxima, int channels, int pool, int windows, float[] out) {
    for (int w = 0; w < windows; w++) {
      for (int c = 0; c < channels; c += L) {
        FloatVector best = FloatVector.fromArray(S, maxima, w * channels + c);
        FloatVector found = FloatVector.broadcast(S, pool - 1f);
        for (int p = pool - 2, at = (w * pool + p) * channels + c; p >= 0; p--, at -= channels) {
          VectorMask<Float> miss =
              FloatVector.fromArray(S, a, at).compare(VectorOperators.NE, best);
          found = FloatVector.broadcast(S, (float) p).blend(found, miss);
        }
        found.intoArray(out, w * channels + c);
      }
    }
  }

  @Override
  public void addWinners(
      SparseGradients.Maxima dz, int c, int channels, int pool, Matrix x, Matrix sums) {
    float[] g = dz.g();
    float[] winners = dz.winners();
    float[] rows = x.data();
    int step = x.rowStep();
    for (int j = 0; j < sums.rowStep(); j += 2 * L) {
      FloatVector first = FloatVector.fromArray(S, sums.data(), sums.offset() + j);
      FloatVector second = FloatVector.fromArray(S, sums.data(), sums.offset() + j + L);
      for (int i = c, window = x.offset() + j, end = dz.windows() * channels;
          i < end;
          i += channels, window += pool * step) {
        FloatVector factor = FloatVector.broadcast(S, g[i]);
        int at = window + step * (int) winners[i];
        first = FloatVector.fromArray(S, rows, at).fma(factor, first);
        second = FloatVector.fromArray(S, rows, at + L).fma(factor, second);
      }
      first.intoArray(sums.data(), sums.offset() + j);
      second.intoArray(sums.data(), sums.offset() + j + L);
    }
  }

  @Override
  public void averageUnpool(float[] g, int channels, int pool, int windows, float[] out) {
    for (int t = 0; t < windows * pool; t++) {
      int from = t / pool * channels;
      for (int c = 0; c < channels; c += L) {
        FloatVector.fromArray(S, g, from + c).mul(1f / pool).intoArray(out, t * channels + c);
      }
    }
  }

  private static int lastVector(int channels) {
    return (channels - 1) / L * L;
  }

  @Override
  public void gate(float[] a, float floor, float[] g, float[] out, int n) {
    int whole = S.loopBound(n);
    for (int i = 0; i < whole; i += L) {
      VectorMask<Float> shut = FloatVector.fromArray(S, a, i).compare(VectorOperators.LE, floor);
      FloatVector.fromArray(S, g, i).blend(0, shut).intoArray(out, i);
    }
    gateFrom(whole, a, floor, g, out, n);
  }

  @Override
  public void rectify(float[] x, int at, int n, float bias) {
    FloatVector zero = FloatVector.zero(S);
    int end = at + S.loopBound(n);
    for (int i = at; i < end; i += L) {
      FloatVector v = FloatVector.fromArray(S, x, i).add(bias);
      v.blend(zero, v.lt(zero)).intoArray(x, i);
    }
    super.rectify(x, end, at + n - end, bias);
  }

  @Override
  public void moments(
      float[] x,
      float[] xCentre,
      float[] y,
      float[] yCentre,
      float[] sum,
      float[] products,
      int from,
      int to) {
    int end = from + S.loopBound(to - from);
    for (int i = from, j = from % sum.length;
        i < end;
        i += L, j = j + L == sum.length ? 0 : j + L) {
      FloatVector u = FloatVector.fromArray(S, x, i).sub(FloatVector.fromArray(S, xCentre, j));
      FloatVector v = FloatVector.fromArray(S, y, i).sub(FloatVector.fromArray(S, yCentre, j));
      u.add(FloatVector.fromArray(S, sum, j)).intoArray(sum, j);
      u.fma(v, FloatVector.fromArray(S, products, j)).intoArray(products, j);
    }
    super.moments(x, xCentre, y, yCentre, sum, products, end, to);
  }
}
