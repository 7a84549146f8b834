package org.biomil.networks.internal.encoder;

import java.util.Optional;
import org.deeplearning4j.nn.conf.ConvolutionMode;
import org.deeplearning4j.nn.conf.layers.Convolution1DLayer;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.conf.layers.Subsampling1DLayer;

/** The geometry of one of DL4J's one-dimensional convolution or pooling layers, in steps. */
public record SlidingKernel(int size, int stride, int dilation, int padding, ConvolutionMode mode) {

  /** Empty for any other layer. */
  public static Optional<SlidingKernel> of(Layer layer) {
    if (layer instanceof Convolution1DLayer c) {
      return Optional.of(
          new SlidingKernel(
              c.getKernelSize()[0],
              c.getStride()[0],
              c.getDilation()[0],
              c.getPadding()[0],
              c.getConvolutionMode()));
    } else if (layer instanceof Subsampling1DLayer p) {
      return Optional.of(
          new SlidingKernel(
              p.getKernelSize()[0],
              p.getStride()[0],
              p.getDilation()[0],
              p.getPadding()[0],
              p.getConvolutionMode()));
    }
    return Optional.empty();
  }

  /** The steps from the kernel's first tap to its last. */
  int span() {
    return (size - 1) * dilation + 1;
  }

  boolean fits(long steps) {
    return mode == ConvolutionMode.Same
        || mode == ConvolutionMode.Causal
        || steps + 2L * padding >= span();
  }

  /** The padding before and after a sequence of {@code steps}. */
  public long[] pads(long steps) {
    long needed = Math.max(0, (steps - 1) / stride * stride + span() - steps);
    return switch (mode) {
      case Same -> new long[] {needed / 2, needed - needed / 2};
      case Causal -> new long[] {span() - 1L, 0};
      case Strict, Truncate -> new long[] {padding, padding};
    };
  }
}
