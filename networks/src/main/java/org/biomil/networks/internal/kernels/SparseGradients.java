package org.biomil.networks.internal.kernels;

import java.util.Arrays;

/**
 * The backward pass of an undilated {@link Convolution} under wide max pooling, where one position
 * in each window has a gradient, and after a ReLU fewer. Each such value scales a whole kernel.
 */
public final class SparseGradients {
  private static final ThreadLocal<Buffers> PADDED = ThreadLocal.withInitial(Buffers::new);

  private final Convolution.Shape shape;
  private final int weightsAt;
  private final int pool;

  /**
   * A kernel's values, tap by tap as a signal's are, and then zeros up to whole pairs of vectors.
   */
  private final int row;

  private final float[] weights;

  /** For a convolution whose weights, in row-major order, start at index {@code weightsAt}. */
  public SparseGradients(Convolution.Shape shape, int weightsAt, int pool) {
    this.shape = shape;
    this.weightsAt = weightsAt;
    this.pool = pool;
    int pair = 2 * KernelChoice.fastest().lanes();
    row = (shape.width() * shape.inputs() + pair - 1) / pair * pair;
    weights = new float[sumsLength()];
  }

  /** The gradient g of the maxima of so many windows, with the {@link Kernels#argMax} of each. */
  public record Maxima(int windows, float[] g, float[] winners) {}

  /** Takes the weights for {@link #inputGradient}. */
  public void load(float[] parameters) {
    for (int m = 0; m < shape.outputs(); m++) {
      for (int p = 0; p < shape.width() * shape.inputs(); p++) {
        weights[m * row + p] = parameters[weightIndex(m, p)];
      }
    }
  }

  /** The length of the sums of {@link #addWeightGradient}. */
  public int sumsLength() {
    return shape.outputs() * row;
  }

  /** Adds one signal's part of the weights' gradient to {@code sums}. */
  public void addWeightGradient(Kernels kernels, float[] x, int length, Maxima dz, float[] sums) {
    float[] padded = zeros(length);
    System.arraycopy(x, 0, padded, shape.padding() * shape.inputs(), length * shape.inputs());
    Matrix rows = new Matrix(padded, 0, shape.stride() * shape.inputs(), 1);
    for (int m = 0; m < shape.outputs(); m++) {
      kernels.addWinners(dz, m, shape.outputs(), pool, rows, Matrix.of(sums, row).from(m, 0));
    }
  }

  /** Computes the gradient of {@code length} positions of x. */
  public void inputGradient(Kernels kernels, Maxima dz, float[] dx, int length) {
    float[] padded = zeros(length);
    int step = shape.stride() * shape.inputs();
    int depth = shape.width() * shape.inputs();
    int whole = (depth + kernels.lanes() - 1) / kernels.lanes() * kernels.lanes();
    for (int m = 0; m < shape.outputs(); m++) {
      for (int w = 0, i = m; w < dz.windows; w++, i += shape.outputs()) {
        if (dz.g[i] != 0) {
          kernels.axpy(
              dz.g[i], weights, m * row, padded, (w * pool + (int) dz.winners[i]) * step, whole);
        }
      }
    }
    System.arraycopy(padded, shape.padding() * shape.inputs(), dx, 0, length * shape.inputs());
  }

  /** Adds {@code sums} to a gradient that is laid out as the parameters are. */
  public void collect(float[] sums, float[] gradient) {
    for (int m = 0; m < shape.outputs(); m++) {
      for (int p = 0; p < shape.width() * shape.inputs(); p++) {
        gradient[weightIndex(m, p)] += sums[m * row + p];
      }
    }
  }

  /** Room for a signal, its padding, and a whole row from its last position. */
  private float[] zeros(int length) {
    int size = (shape.padding() + length) * shape.inputs() + row;
    float[] padded = PADDED.get().get(0, size);
    Arrays.fill(padded, 0, size, 0);
    return padded;
  }

  private int weightIndex(int map, int p) {
    return weightsAt
        + (map * shape.inputs() + p % shape.inputs()) * shape.width()
        + p / shape.inputs();
  }
}
