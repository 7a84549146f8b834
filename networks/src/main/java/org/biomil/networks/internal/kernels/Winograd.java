package org.biomil.networks.internal.kernels;

import java.util.Arrays;

/**
 * A convolution of three taps with four products for each pair of outputs, in place of six: F(2, 3)
 * of Lavin and Gray, "Fast Algorithms for Convolutional Neural Networks". For inputs d0 to d3,
 *
 * <pre>
 * m0 = (d0 - d2) u0    m1 = (d1 + d2) u1    m2 = (d2 - d1) u2    m3 = (d1 - d3) u3
 * y0 = m0 + m1 + m2    y1 = m3 + m1 - m2
 * </pre>
 */
final class Winograd implements ConvolutionScheme {
  /** Each matrix u as a sum of the three taps. */
  private static final float[][] OF_TAPS = {
    {1, 0, 0}, {0.5f, 0.5f, 0.5f}, {0.5f, -0.5f, 0.5f}, {0, 0, -1}
  };

  /** With fewer channels on either side, the additions cost what the products save. */
  private static final int LEAST_CHANNELS = 64;

  /** The pairs that are transformed at a time, so that they stay in cache. */
  private static final int PAIRS = 128;

  private static final ThreadLocal<Buffers> BUFFERS = ThreadLocal.withInitial(Buffers::new);

  private final int inputs;
  private final int outputs;
  private final int padding;
  private final WeightIndex index;
  private final float[] matrices;

  /** Output t reads inputs t - {@code padding} onward, by taps 0 to 2. */
  Winograd(int inputs, int outputs, int padding, WeightIndex index) {
    this.inputs = inputs;
    this.outputs = outputs;
    this.padding = padding;
    this.index = index;
    this.matrices = new float[Math.multiplyExact(4 * inputs, outputs)];
  }

  static boolean suits(Convolution.Shape shape) {
    return shape.width() == 3
        && shape.stride() == 1
        && shape.dilation() == 1
        && Math.min(shape.inputs(), shape.outputs()) >= LEAST_CHANNELS;
  }

  @Override
  public int size() {
    return matrices.length;
  }

  @Override
  public int room(int length) {
    return (length + 1) / 2 * 2 * outputs;
  }

  @Override
  public void load(float[] weights) {
    Arrays.fill(matrices, 0);
    forEachWeight((at, weight, share) -> matrices[at] += share * weights[weight]);
  }

  @Override
  public void collect(float[] sums, float[] gradient) {
    forEachWeight((at, weight, share) -> gradient[weight] += share * sums[at]);
  }

  @Override
  public void apply(Kernels kernels, float[] in, Support support, float[] out, int length) {
    int end = (length + 1) / 2;
    for (int first = 0; first < end; first += PAIRS) {
      int pairs = Math.min(PAIRS, end - first);
      Matrix[] d = transform(kernels, in, support, first, pairs);
      Matrix[] m = terms(out, first, pairs);
      for (int j = 0; j < 4; j++) {
        kernels.multiply(pairs, outputs, inputs, d[j], matrix(matrices, j), m[j], false);
      }
      kernels.add(pairs, outputs, m[0], 1, m[1], m[0]);
      kernels.add(pairs, outputs, m[0], 1, m[2], m[0]);
      kernels.add(pairs, outputs, m[3], 1, m[1], m[3]);
      kernels.add(pairs, outputs, m[3], -1, m[2], m[3]);
    }
  }

  @Override
  public void addGradient(
      Kernels kernels, float[] in, int inLength, float[] delta, Support support, float[] sums) {
    int end = (support.to() + 1) / 2;
    Arrays.fill(delta, support.to() * outputs, 2 * end * outputs, 0);
    for (int first = support.from() / 2; first < end; first += PAIRS) {
      int pairs = Math.min(PAIRS, end - first);
      Matrix[] d = transform(kernels, in, new Support(0, inLength), first, pairs);
      Matrix[] m = terms(delta, first, pairs);
      kernels.add(pairs, outputs, m[0], 1, m[3], m[1]);
      kernels.add(pairs, outputs, m[0], -1, m[3], m[2]);
      for (int j = 0; j < 4; j++) {
        kernels.multiply(inputs, outputs, pairs, d[j].transposed(), m[j], matrix(sums, j), true);
      }
    }
  }

  /** The left factors of the four products, with a row for each pair from {@code first} on. */
  private Matrix[] transform(Kernels kernels, float[] in, Support support, int first, int pairs) {
    Buffers buffers = BUFFERS.get();
    float[] padded = buffers.get(0, (2 * pairs + 2) * inputs);
    support.copy(in, inputs, 2 * first - padding, 2 * pairs + 2, padded);
    Matrix d0 = Matrix.of(padded, 2 * inputs);
    Matrix d1 = d0.from(0, inputs);
    Matrix d2 = d0.from(1, 0);
    Matrix[] left = new Matrix[4];
    for (int j = 0; j < 4; j++) {
      left[j] = Matrix.of(buffers.get(1 + j, pairs * inputs), inputs);
    }
    kernels.add(pairs, inputs, d0, -1, d2, left[0]);
    kernels.add(pairs, inputs, d1, 1, d2, left[1]);
    kernels.add(pairs, inputs, d2, -1, d1, left[2]);
    kernels.add(pairs, inputs, d1, -1, d1.from(1, 0), left[3]);
    return left;
  }

  /** Places for m0 to m3: the first and the last are the even and the odd rows of the output. */
  private Matrix[] terms(float[] out, int first, int pairs) {
    Matrix even = Matrix.of(out, 2 * outputs).from(first, 0);
    Matrix shared = Matrix.of(BUFFERS.get().get(5, 2 * pairs * outputs), outputs);
    return new Matrix[] {even, shared, shared.from(pairs, 0), even.from(0, outputs)};
  }

  private Matrix matrix(float[] all, int j) {
    return Matrix.of(all, outputs).from(j * inputs, 0);
  }

  private interface Share {
    void of(int at, int weight, float share);
  }

  /** Visits each value of the matrices with each weight that has a share in it. */
  private void forEachWeight(Share visit) {
    for (int j = 0; j < 4; j++) {
      for (int tap = 0; tap < 3; tap++) {
        for (int i = 0; i < inputs && OF_TAPS[j][tap] != 0; i++) {
          for (int o = 0; o < outputs; o++) {
            visit.of((j * inputs + i) * outputs + o, index.of(i, o, tap), OF_TAPS[j][tap]);
          }
        }
      }
    }
  }
}
