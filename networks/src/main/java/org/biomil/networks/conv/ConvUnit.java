package org.biomil.networks.conv;

import java.io.Serializable;

/**
 * One step of a {@link ConvTrunk}: pool(relu(norm(convolve(x)) + skip)), where all but the
 * convolution is optional. Start from {@link #of} and change what differs:
 *
 * <pre>{@code ConvUnit.of(16, 7).withStride(2).withBatchNorm().withMaxPool(2)}</pre>
 *
 * @param maps output channels
 * @param width taps of the kernel
 * @param stride input positions between outputs
 * @param dilation input positions between taps
 * @param padBefore zeros before the signal, or {@link #SAME}
 * @param padAfter zeros after the signal, or {@link #SAME}
 * @param batchNorm whether to normalise each map (Ioffe and Szegedy, "Batch Normalization")
 * @param relu whether negative values become zero
 * @param pool positions per pooling window, 1 for none; a partial last window is dropped
 * @param average whether pooling takes the mean rather than the maximum
 * @param skip how many units, ending with this one, a residual connection spans; 0 for none
 */
public record ConvUnit(
    int maps,
    int width,
    int stride,
    int dilation,
    int padBefore,
    int padAfter,
    boolean batchNorm,
    boolean relu,
    int pool,
    boolean average,
    int skip)
    implements Serializable {
  /** Padding by half the kernel, the odd zero after: T positions give ceil(T / stride). */
  public static final int SAME = -1;

  /** Checks the sizes. */
  public ConvUnit {
    TrunkLimits.check("a number of maps", maps, 1, TrunkLimits.MAPS);
    TrunkLimits.check("a kernel width", width, 1, TrunkLimits.SPAN);
    TrunkLimits.check("a stride", stride, 1, TrunkLimits.STRIDE);
    TrunkLimits.check("a dilation", dilation, 1, TrunkLimits.SPAN);
    TrunkLimits.check("a padding", padBefore, SAME, (width - 1) * dilation);
    TrunkLimits.check("a padding", padAfter, SAME, (width - 1) * dilation);
    TrunkLimits.check("a pooling width", pool, 1, TrunkLimits.SPAN);
    TrunkLimits.check("a skip", skip, 0, TrunkLimits.UNITS);
  }

  /**
   * A convolution from {@code [batch, channels, time]} to {@code [batch, maps, time]}, with {@code
   * width} taps, a bias, stride 1 and {@link #SAME} padding, followed by ReLU.
   */
  public static ConvUnit of(int maps, int width) {
    return new ConvUnit(maps, width, 1, 1, SAME, SAME, false, true, 1, false, 0);
  }

  /** This unit with another stride. */
  public ConvUnit withStride(int stride) {
    return new ConvUnit(
        maps, width, stride, dilation, padBefore, padAfter, batchNorm, relu, pool, average, skip);
  }

  /** This unit with another dilation. */
  public ConvUnit withDilation(int dilation) {
    return new ConvUnit(
        maps, width, stride, dilation, padBefore, padAfter, batchNorm, relu, pool, average, skip);
  }

  /**
   * This unit with these numbers of zeros before and after the signal. Each must be less than the
   * kernel's span.
   */
  public ConvUnit withPadding(int before, int after) {
    return new ConvUnit(
        maps, width, stride, dilation, before, after, batchNorm, relu, pool, average, skip);
  }

  /** This unit without padding. */
  public ConvUnit valid() {
    return withPadding(0, 0);
  }

  /** This unit with batch normalisation over the valid positions, whose shift is the bias. */
  public ConvUnit withBatchNorm() {
    return new ConvUnit(
        maps, width, stride, dilation, padBefore, padAfter, true, relu, pool, average, skip);
  }

  /** This unit without ReLU. */
  public ConvUnit linear() {
    return new ConvUnit(
        maps, width, stride, dilation, padBefore, padAfter, batchNorm, false, pool, average, skip);
  }

  /** This unit followed by the maximum of every {@code pool} positions. */
  public ConvUnit withMaxPool(int pool) {
    return new ConvUnit(
        maps, width, stride, dilation, padBefore, padAfter, batchNorm, relu, pool, false, skip);
  }

  /** This unit followed by the mean of every {@code pool} positions. */
  public ConvUnit withAveragePool(int pool) {
    return new ConvUnit(
        maps, width, stride, dilation, padBefore, padAfter, batchNorm, relu, pool, true, skip);
  }

  /**
   * This unit with the input of the last {@code units} units (1 is its own) added before its ReLU.
   * The connection has no weights: it subsamples, and drops maps or adds zero ones (option A of He
   * et al., "Deep Residual Learning for Image Recognition"). The units it spans must keep the
   * length but for strides and pooling, and may not lie in another connection's span.
   */
  public ConvUnit withSkip(int units) {
    return new ConvUnit(
        maps, width, stride, dilation, padBefore, padAfter, batchNorm, relu, pool, average, units);
  }

  /** The zeros before the signal, with {@link #SAME} worked out. */
  public int zerosBefore() {
    return padBefore == SAME ? reach() / 2 : padBefore;
  }

  /** The zeros after the signal, with {@link #SAME} worked out. */
  public int zerosAfter() {
    return padAfter == SAME ? reach() - reach() / 2 : padAfter;
  }

  /** The distance from the first tap to the last. */
  int reach() {
    return (width - 1) * dilation;
  }

  /** The length before pooling. */
  int convolvedLength(int length) {
    int room = length + zerosBefore() + zerosAfter() - reach();
    return length == 0 || room < 1 ? 0 : (room - 1) / stride + 1;
  }

  int outputLength(int length) {
    return convolvedLength(length) / pool;
  }
}
