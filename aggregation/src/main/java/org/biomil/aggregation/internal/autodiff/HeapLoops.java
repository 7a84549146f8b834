package org.biomil.aggregation.internal.autodiff;

import java.util.Arrays;
import java.util.ServiceLoader;
import java.util.function.DoubleUnaryOperator;
import org.biomil.aggregation.internal.autodiff.Values.Binary;
import org.biomil.aggregation.internal.autodiff.Values.Reduction;
import org.biomil.aggregation.internal.autodiff.Values.Unary;

/** The loops of the heap back end. Each is small and uses one index, so the JIT vectorises it. */
final class HeapLoops {
  static final Arithmetic ARITHMETIC =
      ServiceLoader.load(Arithmetic.class, HeapLoops.class.getClassLoader())
          .findFirst()
          .orElseGet(PlainArithmetic::new);

  private static final int FEW_RANKS = 4;

  /** Its square takes the least float past 1. */
  private static final float STEEP = 1e30f;

  private HeapLoops() {}

  static float[] map(Unary function, float[] x) {
    return switch (function) {
      case EXP -> exp(x, 1);
      case SIGMOID -> logistic(exp(x, -1), 1, 0);
      case TANH -> logistic(exp(x, -2), 2, 1);
      case LOG -> each(x, Math::log);
      case LOG_SIGMOID -> each(x, v -> Math.min(v, 0) - Math.log(1 + Math.exp(-Math.abs(v))));
      case FLOOR -> each(x, Math::floor);
    };
  }

  private static float[] exp(float[] x, float scale) {
    float[] y = new float[x.length];
    for (int i = 0; i < y.length; i++) {
      y[i] = scale * x[i];
    }
    ARITHMETIC.exp(y);
    return y;
  }

  private static float[] logistic(float[] e, float height, float drop) {
    for (int i = 0; i < e.length; i++) {
      e[i] = height / (1 + e[i]) - drop;
    }
    return e;
  }

  private static float[] each(float[] x, DoubleUnaryOperator function) {
    float[] y = new float[x.length];
    for (int i = 0; i < y.length; i++) {
      y[i] = (float) function.applyAsDouble(x[i]);
    }
    return y;
  }

  /** y may be a or b. */
  static void combine(Binary function, float[] a, float[] b, float[] y) {
    switch (function) {
      case ADD -> add(a, b, y);
      case SUBTRACT -> subtract(a, b, y);
      case MULTIPLY -> multiply(a, b, y);
      case DIVIDE -> divide(a, b, y);
      case MAX -> max(a, b, y);
      case MIN -> min(a, b, y);
      case GREATER -> greater(a, b, y);
    }
  }

  static float reduce(Reduction function, float[] x, int from, int to) {
    if (function == Reduction.SUM) {
      return sum(x, from, to);
    }
    float max = Float.NEGATIVE_INFINITY;
    for (int i = from; i < to; i++) {
      max = Math.max(max, x[i]);
    }
    return max;
  }

  /** Four running sums let the additions overlap. */
  private static float sum(float[] x, int from, int to) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      a += x[i];
      b += x[i + 1];
      c += x[i + 2];
      d += x[i + 3];
    }
    for (; i < to; i++) {
      a += x[i];
    }
    return (float) (a + b + c + d);
  }

  /** Writes the ranks of {@code x[from..to)}, capped at {@code limit}, to the same places. */
  static void rank(float[] x, int from, int to, int limit, float[] ranks) {
    Arrays.fill(ranks, from, to, (float) limit);
    if (limit == 1 && to > from) {
      int best = from;
      for (int i = from + 1; i < to; i++) {
        best = x[i] > x[best] ? i : best;
      }
      ranks[best] = 0;
      return;
    }
    long[] keys = new long[to - from];
    for (int i = from; i < to; i++) {
      int bits = Float.floatToIntBits(0f - x[i]);
      keys[i - from] = ((long) (bits ^ ((bits >> 31) >>> 1)) << 32) | i;
    }
    int ranked = Math.min(limit, keys.length);
    if (ranked > FEW_RANKS) {
      Arrays.sort(keys);
    } else {
      selectLeast(keys, ranked);
    }
    for (int r = 0; r < ranked; r++) {
      ranks[(int) keys[r]] = r;
    }
  }

  private static void selectLeast(long[] keys, int count) {
    for (int r = 0; r < count; r++) {
      for (int i = r + 1; i < keys.length; i++) {
        if (keys[i] < keys[r]) {
          long least = keys[i];
          keys[i] = keys[r];
          keys[r] = least;
        }
      }
    }
  }

  private static void add(float[] a, float[] b, float[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] = a[i] + b[i];
    }
  }

  private static void subtract(float[] a, float[] b, float[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] = a[i] - b[i];
    }
  }

  private static void multiply(float[] a, float[] b, float[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] = a[i] * b[i];
    }
  }

  private static void divide(float[] a, float[] b, float[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] = a[i] / b[i];
    }
  }

  private static void max(float[] a, float[] b, float[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] = Math.max(a[i], b[i]);
    }
  }

  private static void min(float[] a, float[] b, float[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] = Math.min(a[i], b[i]);
    }
  }

  /** A steep ramp, which the JIT vectorises; a branch would be mispredicted half the time. */
  private static void greater(float[] a, float[] b, float[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] = Math.min(1, Math.max(0, (a[i] - b[i]) * STEEP * STEEP));
    }
  }
}
