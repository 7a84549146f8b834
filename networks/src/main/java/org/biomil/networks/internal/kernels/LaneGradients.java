package org.biomil.networks.internal.kernels;

import static org.biomil.networks.internal.kernels.LaneKernels.GROUP;
import static org.biomil.networks.internal.kernels.LaneKernels.OVERSHOOT;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The backward pass of a {@link LaneConvolution}. The gradient of z lies in its array between
 * zeros: {@link #zerosBefore} positions of them, and the rest up to {@link #positions}.
 */
public final class LaneGradients {
  /** The positions whose products are added at a time, so that they stay in the first cache. */
  private static final int STRETCH = 32;

  private final Convolution.Shape shape;
  private final int weightsAt;
  private final int depth;
  private final int taps;

  /** The transpose has a stride of 1, and gives {@code stride} positions of x at a time. */
  private @Nullable LaneConvolution transposed;

  /** For a convolution whose weights, in row-major order, start at index {@code weightsAt}. */
  public LaneGradients(Convolution.Shape shape, int weightsAt) {
    this.shape = shape;
    this.weightsAt = weightsAt;
    depth = shape.width() * shape.inputs();
    taps = (shape.width() + shape.stride() - 1) / shape.stride();
  }

  private LaneConvolution transpose() {
    return new LaneConvolution(
        new Convolution.Shape(shape.outputs(), shape.stride() * shape.inputs(), taps, 1, 1, 0),
        (map, column, back) -> {
          int tap = column / shape.inputs() + (taps - 1 - back) * shape.stride();
          return tap < shape.width() ? weightIndex(map, column % shape.inputs(), tap) : -1;
        });
  }

  /** Takes the weights for {@link #inputGradient}. */
  public void load(float[] parameters) {
    transposed = transposed == null ? transpose() : transposed;
    transposed.load(parameters);
  }

  /** The positions before the gradient of z. */
  public int zerosBefore() {
    return taps - 1;
  }

  /** The positions that the array of the gradient of z needs, if x has {@code padded} in all. */
  public int positions(int padded) {
    return padded / shape.stride() + taps + OVERSHOOT;
  }

  /** Writes the gradient of {@code length} positions of x to the places that they have in x. */
  public void inputGradient(LaneKernels kernels, float[] dz, float[] dx, int length) {
    int last = (shape.padding() + length - 1) / shape.stride();
    Objects.requireNonNull(transposed)
        .apply(kernels, dz, dx, 0, shape.padding() / shape.stride(), last + 1);
  }

  /** The length of the sums of {@link #addWeightGradient}. */
  public int sumsLength(int lanes) {
    return wholeGroups(shape.outputs()) * wholeGroups(depth) * lanes;
  }

  /** Adds the weights' gradient from {@code length} positions of z to each lane's own sums. */
  public void addWeightGradient(
      LaneKernels kernels, float[] x, float[] dz, int length, float[] sums) {
    int lanes = kernels.lanes();
    Matrix windows = new Matrix(x, 0, shape.stride() * shape.inputs() * lanes, lanes);
    Matrix maps = new Matrix(dz, 0, shape.outputs() * lanes, lanes).from(zerosBefore(), 0);
    for (int t = 0; t < length; t += STRETCH) {
      for (int m = 0; m < shape.outputs(); m += GROUP) {
        kernels.addProducts(
            Math.min(STRETCH, length - t),
            depth,
            windows.from(t, 0),
            maps.from(t, m),
            sums,
            m * wholeGroups(depth) * lanes);
      }
    }
  }

  /** Adds up the lanes of {@code sums} into a gradient that is laid out as the parameters are. */
  public void collect(float[] sums, int lanes, float[] gradient) {
    for (int m = 0; m < shape.outputs(); m++) {
      for (int p = 0; p < depth; p++) {
        int at = ((m - m % GROUP) * wholeGroups(depth) + p * GROUP + m % GROUP) * lanes;
        gradient[weightIndex(m, p % shape.inputs(), p / shape.inputs())] = total(sums, at, lanes);
      }
    }
  }

  /** The sum of the vector that starts at {@code at}. */
  public static float total(float[] sums, int at, int lanes) {
    float total = 0;
    for (int lane = 0; lane < lanes; lane++) {
      total += sums[at + lane];
    }
    return total;
  }

  private int weightIndex(int map, int input, int tap) {
    return weightsAt + (map * shape.inputs() + input) * shape.width() + tap;
  }

  private static int wholeGroups(int count) {
    return (count + GROUP - 1) / GROUP * GROUP;
  }
}
