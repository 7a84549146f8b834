package org.biomil.networks.internal.lanes;

import static org.biomil.networks.internal.kernels.LaneKernels.OVERSHOOT;

import java.util.Arrays;
import org.biomil.networks.conv.ConvUnit;
import org.biomil.networks.internal.kernels.Buffers;
import org.biomil.networks.internal.kernels.Convolution;
import org.biomil.networks.internal.kernels.LaneConvolution;
import org.biomil.networks.internal.kernels.LaneGradients;
import org.biomil.networks.internal.kernels.LaneKernels;
import org.biomil.networks.internal.kernels.Matrix;

/**
 * Both passes of a unit's convolution over a bundle of signals of one length. Signals are matrices
 * of vectors, by position and channel, in arrays that this class lays out with room for zeros.
 */
public final class LaneUnit {
  private final Convolution.Shape shape;
  private final int length;
  private final int padded;
  private final int outputs;
  private final LaneConvolution convolution;
  private final LaneGradients gradients;
  private final LaneKernels kernels;

  /** An undilated unit on {@code length} positions, whose weights start at {@code weightsAt}. */
  public LaneUnit(ConvUnit unit, int inputs, int length, int weightsAt, LaneKernels kernels) {
    shape =
        new Convolution.Shape(
            inputs, unit.maps(), unit.width(), unit.stride(), 1, unit.zerosBefore());
    this.length = length;
    padded = unit.zerosBefore() + length + unit.zerosAfter();
    outputs = (padded - unit.width()) / unit.stride() + 1;
    convolution = new LaneConvolution(shape, weightsAt);
    gradients = new LaneGradients(shape, weightsAt);
    this.kernels = kernels;
  }

  /** The positions of the convolution. */
  public int outputs() {
    return outputs;
  }

  /** Takes the parameters for {@link #convolve}. */
  public void load(float[] parameters) {
    convolution.load(parameters);
  }

  /** Takes the parameters for {@link #inputGradient}. */
  public void loadTransposed(float[] parameters) {
    gradients.load(parameters);
  }

  /** Room for the input or its gradient. What an idle lane holds has to be finite. */
  public Matrix input(Buffers buffers, int slot) {
    int room = padded + (OVERSHOOT + 1) * shape.stride();
    return signal(buffers, slot, room, shape.inputs()).from(shape.padding(), 0);
  }

  /** Room for the convolution. */
  public Matrix output(Buffers buffers, int slot) {
    return signal(buffers, slot, outputs + OVERSHOOT, shape.outputs());
  }

  /** Room for the convolution's gradient. */
  public Matrix outputGradient(Buffers buffers, int slot) {
    return signal(buffers, slot, gradients.positions(padded), shape.outputs())
        .from(gradients.zerosBefore(), 0);
  }

  /** Computes z from x. It may overwrite {@link LaneKernels#OVERSHOOT} positions more. */
  public void convolve(Matrix x, Matrix z) {
    surround(x, length, padded);
    convolution.apply(kernels, x.data(), z.data(), z.offset(), 0, outputs);
  }

  /** Adds the weights' gradient to a slot of {@code sums}. */
  public void addWeightGradient(Matrix x, Matrix dz, Buffers sums, int slot) {
    gradients.addWeightGradient(kernels, x.data(), dz.data(), outputs, sums(sums, slot));
  }

  /** Computes the gradient of x from that of z. */
  public void inputGradient(Matrix dz, Matrix dx) {
    surround(dz, outputs, gradients.positions(padded));
    gradients.inputGradient(kernels, dz.data(), dx.data(), length);
  }

  /** Copies the sums of {@link #addWeightGradient} to their places in {@code gradient}. */
  public void collect(Buffers sums, int slot, float[] gradient) {
    gradients.collect(sums(sums, slot), kernels.lanes(), gradient);
  }

  private float[] sums(Buffers sums, int slot) {
    return sums.get(slot, gradients.sumsLength(kernels.lanes()));
  }

  private Matrix signal(Buffers buffers, int slot, int positions, int channels) {
    int step = channels * kernels.lanes();
    return new Matrix(
        buffers.get(slot, Math.multiplyExact(positions, step)), 0, step, kernels.lanes());
  }

  /**
   * Zeroes all but a signal's {@code length} positions, among the first {@code end} of its array.
   */
  private static void surround(Matrix signal, int length, int end) {
    Arrays.fill(signal.data(), 0, signal.offset(), 0);
    Arrays.fill(signal.data(), signal.index(length, 0), end * signal.rowStep(), 0);
  }
}
