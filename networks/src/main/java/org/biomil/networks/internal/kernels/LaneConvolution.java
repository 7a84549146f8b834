package org.biomil.networks.internal.kernels;

import static org.biomil.networks.internal.kernels.LaneKernels.GROUP;

/**
 * The forward pass of an undilated {@link Convolution} on one signal per lane. It gives the same
 * bits, and multiplies no zeros however few the maps are.
 */
public final class LaneConvolution {
  private static final boolean PAIRS =
      KernelChoice.fastest().byLane().map(LaneKernels::pairsGroups).orElse(false);

  private final Convolution.Shape shape;
  private final int depth;

  /** The first map of each group, and then the number of maps. */
  private final int[] groups;

  /** Where each of {@link #weights} lies among the parameters; -1 for a zero. */
  private final int[] weightOf;

  private final float[] weights;

  /** A convolution whose weights, in row-major order, start at index {@code weightsAt}. */
  public LaneConvolution(Convolution.Shape shape, int weightsAt) {
    this(shape, (i, o, tap) -> weightsAt + (o * shape.inputs() + i) * shape.width() + tap);
  }

  LaneConvolution(Convolution.Shape shape, ConvolutionScheme.WeightIndex index) {
    if (shape.dilation() != 1) {
      throw new IllegalArgumentException("expected a dilation of 1, found " + shape.dilation());
    }
    this.shape = shape;
    this.depth = shape.width() * shape.inputs();
    int count = (shape.outputs() + GROUP - 1) / GROUP;
    this.groups = new int[count + 1];
    for (int g = 0; g <= count; g++) {
      groups[g] = PAIRS ? Math.min(g * GROUP, shape.outputs()) : g * shape.outputs() / count;
    }
    this.weights = new float[count * depth * GROUP];
    this.weightOf = new int[weights.length];
    for (int at = 0; at < weightOf.length; at++) {
      int g = at / (depth * GROUP);
      int p = at / GROUP % depth;
      int map = Math.min(groups[g] + at % GROUP, groups[g + 1] - 1);
      weightOf[at] = index.of(p % shape.inputs(), map, p / shape.inputs());
    }
  }

  /** Takes the weights for {@link #apply}. */
  public void load(float[] parameters) {
    for (int at = 0; at < weights.length; at++) {
      weights[at] = weightOf[at] < 0 ? 0 : parameters[weightOf[at]];
    }
  }

  /**
   * Computes positions {@code from} up to {@code to} of z, and up to {@link LaneKernels#OVERSHOOT}
   * more. The array x starts with its padding, and z at index {@code zAt}.
   */
  public void apply(LaneKernels kernels, float[] x, float[] z, int zAt, int from, int to) {
    int lanes = kernels.lanes();
    Matrix windows = new Matrix(x, 0, shape.stride() * shape.inputs() * lanes, lanes).from(from, 0);
    Matrix result = new Matrix(z, zAt, shape.outputs() * lanes, lanes);
    for (int g = 0, taken; g + 1 < groups.length; g += taken) {
      taken = PAIRS && g + 2 < groups.length ? 2 : 1;
      kernels.product(
          to - from,
          groups[g + taken] - groups[g],
          depth,
          windows,
          Matrix.of(weights, GROUP).from(g * depth, 0),
          result.from(from, groups[g]));
    }
  }
}
