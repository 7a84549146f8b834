package org.biomil.networks.internal.kernels;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.biomil.networks.internal.kernels.Stencil.Link;
import org.jspecify.annotations.Nullable;

/**
 * z[t, o] = sum over i and j of W[o, i, j] x[t stride + j dilation - padding, i], and its
 * gradients, for one signal at a time. Between calls to the load methods, any number of threads may
 * use it.
 */
public final class Convolution {

  /** The sizes; {@code padding} is the number of zeros before the signal. */
  public record Shape(int inputs, int outputs, int width, int stride, int dilation, int padding) {}

  private final Shape shape;
  private final int weightsAt;
  private final ConvolutionScheme forward;
  private @Nullable ConvolutionScheme backward;

  /** A convolution whose weights, in row-major order, start at index {@code weightsAt}. */
  public Convolution(Shape shape, int weightsAt) {
    this.shape = shape;
    this.weightsAt = weightsAt;
    this.forward = forwardScheme();
  }

  /** Takes the weights for {@link #apply}. */
  public void load(float[] parameters) {
    forward.load(parameters);
  }

  /** Takes the weights for {@link #inputGradient}. */
  public void loadTransposed(float[] parameters) {
    if (backward == null) {
      backward = backwardScheme();
    }
    backward.load(parameters);
  }

  /** The number of values that an array for z or its gradient must hold. */
  public int outputRoom(int length) {
    return forward.room(length);
  }

  /** The number of values that an array for the gradient of x must hold. */
  public int inputRoom(int length) {
    return transposed().room(length);
  }

  /** Computes z from x. */
  public void apply(Kernels kernels, float[] x, int xLength, float[] z, int zLength) {
    forward.apply(kernels, x, new Support(0, xLength), z, zLength);
  }

  /** Computes the gradient of x from that of z. */
  public void inputGradient(Kernels kernels, float[] dz, Support support, float[] dx, int xLength) {
    transposed().apply(kernels, dz, support, dx, xLength);
  }

  /** The length of the sums of {@link #addWeightGradient}. */
  public int sumsLength() {
    return forward.size();
  }

  /** Adds one signal's part of the weights' gradient to {@code sums}, in a layout of its own. */
  public void addWeightGradient(
      Kernels kernels, float[] x, int xLength, float[] dz, Support support, float[] sums) {
    if (!support.isEmpty()) {
      forward.addGradient(kernels, x, xLength, dz, support, sums);
    }
  }

  /** Adds {@code sums} to a gradient that is laid out as the parameters are. */
  public void collect(float[] sums, float[] gradient) {
    forward.collect(sums, gradient);
  }

  private ConvolutionScheme forwardScheme() {
    if (Winograd.suits(shape)) {
      return new Winograd(shape.inputs(), shape.outputs(), shape.padding(), this::weightIndex);
    }
    int block = bestBlock(1, shape.outputs(), this::forwardLinks);
    return new Stencil(
        shape.inputs(),
        shape.outputs(),
        block,
        block * shape.stride(),
        forwardLinks(block),
        this::weightIndex);
  }

  private ConvolutionScheme backwardScheme() {
    if (Winograd.suits(shape)) {
      return new Winograd(
          shape.outputs(),
          shape.inputs(),
          2 - shape.padding(),
          (o, i, tap) -> weightIndex(i, o, 2 - tap));
    }
    int block = bestBlock(shape.stride(), shape.inputs(), this::backwardLinks);
    return new Stencil(
        shape.outputs(),
        shape.inputs(),
        block,
        block / shape.stride(),
        backwardLinks(block),
        (o, i, tap) -> weightIndex(i, o, tap));
  }

  private ConvolutionScheme transposed() {
    if (backward == null) {
      throw new IllegalStateException("the transposed weights were not loaded");
    }
    return backward;
  }

  private int weightIndex(int input, int output, int tap) {
    return weightsAt + (output * shape.inputs() + input) * shape.width() + tap;
  }

  private List<Link> forwardLinks(int block) {
    List<Link> links = new ArrayList<>();
    for (int t = 0; t < block; t++) {
      for (int tap = 0; tap < shape.width(); tap++) {
        links.add(new Link(t, t * shape.stride() + tap * shape.dilation() - shape.padding(), tap));
      }
    }
    return links;
  }

  private List<Link> backwardLinks(int block) {
    List<Link> links = new ArrayList<>();
    for (int t = 0; t < block; t++) {
      for (int tap = 0; tap < shape.width(); tap++) {
        int scaled = t + shape.padding() - tap * shape.dilation();
        if (scaled % shape.stride() == 0) {
          links.add(new Link(t, scaled / shape.stride(), tap));
        }
      }
    }
    return links;
  }

  /** The multiple of {@code step} with the least work per position: fuller vectors, more zeros. */
  private static int bestBlock(int step, int maps, IntFunction<List<Link>> links) {
    int lanes = KernelChoice.fastest().lanes();
    int best = step;
    double least = Double.POSITIVE_INFINITY;
    for (int block = step; block * maps <= KernelChoice.fastest().panelStep(); block += step) {
      int vectors = (block * maps + lanes - 1) / lanes;
      // Measured: a row of the product costs its vectors, but never less than about two and a half.
      double cost = Math.max(2.6, vectors) * Stencil.positions(links.apply(block)).length / block;
      if (block * maps >= lanes && cost < least) {
        best = block;
        least = cost;
      }
    }
    return best;
  }
}
