package org.biomil.networks.internal.lanes;

import org.biomil.networks.internal.kernels.Buffers;
import org.biomil.networks.internal.kernels.KernelChoice;
import org.biomil.networks.internal.kernels.Kernels;
import org.biomil.networks.internal.kernels.Matrix;

/**
 * A dense layer on a panel: a row for each channel and a column for each crop, laid out so that the
 * matrix product reads it without a copy. The columns in use are whole vectors.
 */
final class LaneDense {
  private static final Kernels KERNELS = KernelChoice.fastest();

  /** The columns of a panel. */
  static final int COLUMNS = KERNELS.panelStep();

  final int inputs;
  final int outputs;
  private final Matrix weights;
  private final LaneBias bias;

  /** A layer whose weights, {@code [outputs, inputs]}, are a view of the parameters. */
  LaneDense(int outputs, Matrix weights, LaneBias bias) {
    this.inputs = weights.rowStep();
    this.outputs = outputs;
    this.weights = weights;
    this.bias = bias;
  }

  static Matrix panel(Buffers buffers, int slot, int rows) {
    return Matrix.of(buffers.get(slot, rows * COLUMNS), COLUMNS);
  }

  /** Takes note that the parameters have changed. */
  void load() {
    bias.load(weights.data());
  }

  void forward(int columns, Matrix x, Matrix y) {
    KERNELS.multiply(outputs, columns, inputs, weights, x, y, false);
    bias.forward(columns / KERNELS.lanes(), vectors(y), vectors(y));
  }

  /** Adds to {@code sums} what follows from g, the gradient of y, which it overwrites; fills dx. */
  void backward(int columns, Matrix x, Matrix y, Matrix g, Matrix dx, Buffers sums) {
    bias.backward(columns / KERNELS.lanes(), vectors(y), vectors(g), vectors(g), sums, 1);
    KERNELS.multiply(inputs, outputs, columns, x, g.transposed(), weightSums(sums), true);
    KERNELS.multiply(inputs, columns, outputs, weights.transposed(), g, dx, false);
  }

  /** Moves {@code sums} to their places in {@code gradient}, and leaves them zero. */
  void collect(Buffers sums, float[] gradient) {
    float[] transposed = weightSums(sums).data();
    for (int o = 0; o < outputs; o++) {
      for (int i = 0, at = weights.index(o, 0); i < inputs; i++) {
        gradient[at + i] = transposed[i * outputs + o];
      }
    }
    bias.collect(sums, 1, gradient);
    sums.clear();
  }

  private Matrix weightSums(Buffers sums) {
    return Matrix.of(sums.get(0, inputs * outputs), outputs);
  }

  /** A panel by vector and channel. */
  private static Matrix vectors(Matrix panel) {
    return new Matrix(panel.data(), panel.offset(), KERNELS.lanes(), COLUMNS);
  }
}
