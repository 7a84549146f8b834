package org.biomil.networks.internal.kernels;

import java.util.Arrays;
import java.util.Random;
import java.util.function.BiConsumer;

/** Seeded checks of the kernels at this JVM's vector width; light enough to run in a child JVM. */
public final class KernelChecks {
  private static final Kernels PLAIN = new Kernels();
  private static final Kernels FAST = KernelChoice.fastest();
  private static final Random RANDOM = new Random(1);

  private KernelChecks() {}

  /** Throws at the first wrong value; prints the floats per vector if there is none. */
  public static void main(String[] args) {
    run();
    System.out.print(FAST.lanes());
  }

  static void run() {
    for (int padding = 0; padding < 3; padding++) {
      int length = padding == 0 ? 267 : size(9);
      convolution(
          new Convolution.Shape(63 + size(4), 63 + size(4), 3, 1, 1, padding),
          length + 2 - padding,
          length);
    }
    product(1030 + size(9), size(5), size(9));
    product(200 + size(9), 128 + size(9), size(9));
    for (int trial = 0; trial < 60; trial++) {
      product(size(11), size(trial % 2 == 0 ? 20 : 100), size(trial % 10 == 0 ? 300 : 12));
      signals(size(trial % 2 == 0 ? 8 : 40), size(4), size(9));
      int width = size(7);
      int dilation = trial % 3 == 0 ? size(4) : 1;
      int padding = RANDOM.nextInt((width - 1) * dilation + 1);
      convolution(
          new Convolution.Shape(
              size(6), size(trial % 4 == 0 ? 40 : 7), width, size(4), dilation, padding),
          size(trial % 5 == 0 ? 300 : 30),
          size(trial % 5 == 0 ? 200 : 20));
      FAST.byLane()
          .ifPresent(
              kernels ->
                  lanes(
                      kernels,
                      new Convolution.Shape(size(4), size(11), width, size(3), 1, 0),
                      size(3),
                      size(5)));
    }
  }

  private static void product(int m, int n, int k) {
    Matrix a = matrix(m, k);
    Matrix b = matrix(k, n);
    boolean add = RANDOM.nextBoolean();
    float[] start = noise(m * (n + 3));
    float[] c =
        same(
            "product",
            start,
            start.length,
            (kernels, out) -> kernels.multiply(m, n, k, a, b, new Matrix(out, 2, n + 3, 1), add));
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < n; j++) {
        double sum = add ? start[2 + i * (n + 3) + j] : 0;
        for (int p = 0; p < k; p++) {
          sum += (double) a.data()[a.index(i, p)] * b.data()[b.index(p, j)];
        }
        close("product", c[2 + i * (n + 3) + j], sum);
      }
    }
  }

  private static void signals(int channels, int pool, int windows) {
    int pooled = channels * windows;
    int n = pooled * pool;
    float[] a = noise(n);
    float[] g = noise(n);
    float[] scale = Arrays.copyOf(noise(FAST.period(channels)), FAST.period(channels));
    same("affine", g, n, (kernels, out) -> kernels.affine(a, scale, scale, 0, out, n));
    same("skip", g, n, (kernels, out) -> kernels.affine(a, scale, scale, g, scale, -1, out, n));
    same("gate", g, n, (kernels, out) -> kernels.gate(a, 0, g, out, n));
    same("axpy", g, g.length, (kernels, out) -> kernels.axpy(0.3f, a, 1, out, 2, n));
    same(
        "add",
        g,
        g.length,
        (kernels, out) ->
            kernels.add(
                windows,
                channels,
                Matrix.of(out, channels * pool),
                0.3f,
                Matrix.of(a, channels),
                Matrix.of(out, channels * pool)));
    same("exp", g, g.length, (kernels, out) -> kernels.exp(out, 1, n));
    same("mean", g, pooled, (kernels, out) -> kernels.averagePool(a, channels, pool, windows, out));
    same("unmean", g, n, (kernels, out) -> kernels.averageUnpool(g, channels, pool, windows, out));
    float[] max =
        same("max", g, pooled, (kernels, out) -> kernels.maxPool(a, channels, pool, windows, out));
    same(
        "unmax",
        g,
        n,
        (kernels, out) -> kernels.maxUnpool(a, max, g, channels, pool, windows, out));
    float[] winners =
        same(
            "argmax",
            g,
            pooled,
            (kernels, out) -> kernels.argMax(a, max, channels, pool, windows, out));
    float[] rows = noise(2 * FAST.lanes() + n);
    same(
        "winners",
        rows,
        rows.length,
        (kernels, out) ->
            kernels.addWinners(
                new SparseGradients.Maxima(windows, g, winners),
                channels - 1,
                channels,
                pool,
                Matrix.of(rows, channels),
                Matrix.of(out, 2 * FAST.lanes())));
    same(
        "moments",
        scale,
        scale.length,
        (kernels, out) -> kernels.moments(a, scale, g, scale, out, out, 0, n));
    close("dot", FAST.dot(a, 1, g, 2, n), PLAIN.dot(a, 1, g, 2, n));
  }

  /** Against the definition, with a gradient that is zero at both ends. */
  private static void convolution(Convolution.Shape s, int xLength, int zLength) {
    float[] w = noise(s.outputs() * s.inputs() * s.width());
    float[] x = noise(xLength * s.inputs());
    Convolution convolution = new Convolution(s, 0);
    convolution.load(w);
    convolution.loadTransposed(w);
    float[] z = noise(convolution.outputRoom(zLength));
    float[] dz = noise(z.length);
    Arrays.fill(dz, 0, zLength / 3 * s.outputs(), 0);
    Arrays.fill(dz, (zLength - zLength / 4) * s.outputs(), zLength * s.outputs(), 0);
    Support support = Support.of(dz, s.outputs(), zLength);
    float[] dx = noise(convolution.inputRoom(xLength));
    float[] sums = new float[convolution.sumsLength()];
    float[] dw = new float[w.length];
    convolution.apply(FAST, x, xLength, z, zLength);
    convolution.addWeightGradient(FAST, x, xLength, dz, support, sums);
    convolution.collect(sums, dw);
    convolution.inputGradient(FAST, dz, support, dx, xLength);
    for (int at = 0; at < zLength * s.outputs(); at++) {
      for (int v = 0; v < s.inputs() * s.width(); v++) {
        int position = at / s.outputs() * s.stride() + v % s.width() * s.dilation() - s.padding();
        if (position >= 0 && position < xLength) {
          int xi = position * s.inputs() + v / s.width();
          int wi = at % s.outputs() * s.inputs() * s.width() + v;
          z[at] -= w[wi] * x[xi];
          dw[wi] -= dz[at] * x[xi];
          dx[xi] -= dz[at] * w[wi];
        }
      }
    }
    zero("z of " + s, z, zLength * s.outputs());
    zero("dw of " + s, dw, dw.length);
    zero("dx of " + s, dx, xLength * s.inputs());
  }

  /** Each lane against the plain kernels on that signal alone, bit for bit. */
  private static void lanes(LaneKernels kernels, Convolution.Shape s, int pool, int windows) {
    int lanes = kernels.lanes();
    int maps = s.outputs();
    int zLength = pool * windows;
    int xLength = (zLength + LaneKernels.OVERSHOOT) * s.stride() + s.width();
    float[] w = noise(maps * s.inputs() * s.width());
    float[] x = noise(xLength * s.inputs() * lanes);
    float[] z = noise((zLength + LaneKernels.OVERSHOOT) * maps * lanes);
    float[] y = noise(windows * maps * lanes);
    float[] scale = Arrays.copyOf(noise(maps), maps);
    boolean average = RANDOM.nextBoolean();
    float floor = RANDOM.nextBoolean() ? 0 : -0.5f;
    LaneConvolution together = new LaneConvolution(s, 0);
    together.load(w);
    together.apply(kernels, x, z, 0, 0, zLength);
    kernels.finish(
        new LaneKernels.Finish(maps, scale, scale, floor, pool, average),
        windows,
        new Matrix(z, 0, maps * lanes, lanes),
        new Matrix(y, 0, maps * lanes, lanes));

    int lane = RANDOM.nextInt(lanes);
    Convolution alone = new Convolution(s, 0);
    alone.load(w);
    float[] a = noise(alone.outputRoom(zLength));
    alone.apply(PLAIN, lane(x, lane, xLength * s.inputs()), xLength, a, zLength);
    PLAIN.affine(a, scale, scale, floor, a, zLength * maps);
    float[] expected = new float[windows * maps];
    if (average) {
      PLAIN.averagePool(a, maps, pool, windows, expected);
    } else {
      PLAIN.maxPool(a, maps, pool, windows, expected);
    }
    if (!Arrays.equals(expected, lane(y, lane, expected.length))) {
      throw new AssertionError("lane " + lane + " of " + s + " differs");
    }
  }

  private static float[] lane(float[] vectors, int lane, int n) {
    float[] values = new float[n];
    for (int i = 0; i < n; i++) {
      values[i] = vectors[i * FAST.lanes() + lane];
    }
    return values;
  }

  private static float[] same(String what, float[] start, int n, BiConsumer<Kernels, float[]> run) {
    float[] plain = start.clone();
    float[] fast = start.clone();
    run.accept(PLAIN, plain);
    run.accept(FAST, fast);
    if (!Arrays.equals(plain, 0, n, fast, 0, n)) {
      throw new AssertionError(what + " differs at " + Arrays.mismatch(plain, fast));
    }
    return fast;
  }

  private static void zero(String what, float[] residuals, int n) {
    for (int i = 0; i < n; i++) {
      close(what, residuals[i], 0);
    }
  }

  private static void close(String what, double found, double expected) {
    if (Double.isNaN(found) || Math.abs(found - expected) > 1e-4) {
      throw new AssertionError(what + ": expected " + expected + ", found " + found);
    }
  }

  private static Matrix matrix(int rows, int columns) {
    float[] data = Arrays.copyOf(noise(rows * columns), rows * columns);
    return RANDOM.nextBoolean() ? Matrix.of(data, columns) : Matrix.of(data, rows).transposed();
  }

  private static int size(int most) {
    return 1 + RANDOM.nextInt(most);
  }

  private static float[] noise(int n) {
    float[] values = new float[n + Kernels.SLACK];
    for (int i = 0; i < values.length; i++) {
      values[i] = 2 * RANDOM.nextFloat() - 1;
    }
    return values;
  }
}
