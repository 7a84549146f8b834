package org.biomil.networks.conv;

import java.util.Arrays;
import java.util.Objects;
import org.biomil.networks.internal.kernels.Convolution;
import org.biomil.networks.internal.kernels.KernelChoice;
import org.biomil.networks.internal.kernels.Kernels;
import org.biomil.networks.internal.kernels.LaneConvolution;
import org.biomil.networks.internal.kernels.SparseGradients;
import org.biomil.networks.internal.kernels.Support;
import org.jspecify.annotations.Nullable;

/**
 * One unit on one piece, in two halves each way. Batch norm needs the whole batch between the
 * halves; without it they run back to back.
 */
final class FusedUnit {
  /** Under narrower pooling a matrix product is faster, zeros and all. */
  private static final int SPARSE_POOL = 6;

  final ConvUnit unit;
  final FusedNorm norm;

  private final @Nullable LaneConvolution laneConvolution;
  private final Convolution convolution;
  private final @Nullable SparseGradients sparse;
  private final int u;
  private final int inputs;
  private final int maps;
  private final int skipSource;
  private final int skipChannels;
  private final int skipStride;

  FusedUnit(ConvTrunk trunk, ParameterLayout layout, int u) {
    this.u = u;
    this.unit = trunk.units().get(u);
    this.inputs = trunk.inputs(u);
    this.maps = unit.maps();
    this.skipSource = trunk.skipSource(u);
    this.skipChannels = trunk.inputs(skipSource);
    this.skipStride = trunk.skipStride(u);
    Convolution.Shape shape =
        new Convolution.Shape(
            inputs, maps, unit.width(), unit.stride(), unit.dilation(), unit.zerosBefore());
    this.convolution = new Convolution(shape, layout.weights(u));
    this.laneConvolution =
        LanePass.suits(trunk) ? new LaneConvolution(shape, layout.weights(u)) : null;
    this.sparse =
        poolsFirst() && unit.pool() >= SPARSE_POOL && unit.dilation() == 1
            ? new SparseGradients(shape, layout.weights(u), unit.pool())
            : null;
    this.norm = new FusedNorm(layout, u, unit, KernelChoice.fastest().period(maps));
  }

  /** Lays the weights out for the forward pass. */
  void load(float[] parameters) {
    convolution.load(parameters);
    if (laneConvolution != null) {
      laneConvolution.load(parameters);
    }
  }

  /** Lays the weights out for {@link #inputBackward}. */
  void loadTransposed(float[] parameters) {
    if (sparse == null) {
      convolution.loadTransposed(parameters);
    } else {
      sparse.load(parameters);
    }
  }

  /** The length of the sums of {@link #weightsBackward}. */
  int sumsLength() {
    return sparse == null ? convolution.sumsLength() : sparse.sumsLength();
  }

  /** Adds those sums to a gradient that is laid out as the parameters are. */
  void collect(float[] sums, float[] gradient) {
    if (sparse == null) {
      convolution.collect(sums, gradient);
    } else {
      sparse.collect(sums, gradient);
    }
  }

  /** First half: x to z. The share, if given, gathers the statistics of z. */
  void convolve(Kernels kernels, ActivationCache tape, @Nullable ChannelSums share) {
    convolution.apply(kernels, tape.x(u, inputs), tape.length(u), z(tape), length(tape));
    if (share != null) {
      share.addSquares(kernels, z(tape), length(tape));
    }
  }

  /** The first half for one piece in each lane. */
  LaneConvolution lanes() {
    return Objects.requireNonNull(laneConvolution);
  }

  /** Second half: z to the next unit's x. */
  void activate(Kernels kernels, ActivationCache tape) {
    float[] y = tape.x(u + 1, maps);
    if (unit.pool() == 1) {
      norm.activate(kernels, z(tape), skip(tape), y, length(tape));
    } else if (unit.average()) {
      kernels.averagePool(unpooled(kernels, tape), maps, unit.pool(), tape.length(u + 1), y);
    } else if (poolsFirst()) {
      kernels.maxPool(z(tape), maps, unit.pool(), tape.length(u + 1), tape.maxima(u, maps));
      norm.activate(kernels, tape.maxima(u, maps), null, y, tape.length(u + 1));
    } else {
      kernels.maxPool(unpooled(kernels, tape), maps, unit.pool(), tape.length(u + 1), y);
    }
  }

  /** Back through the second half: from the output's gradient g to the tape's delta. */
  void activateBackward(Kernels kernels, ActivationCache tape, float[] g, ChannelSums share) {
    int n = length(tape) * maps;
    int windows = tape.length(u + 1);
    float[] y = tape.x(u + 1, maps);
    float[] delta = delta(tape);
    float floor = unit.relu() ? 0 : Float.NEGATIVE_INFINITY;
    if (poolsFirst()) {
      kernels.gate(y, floor, g, g, windows * maps);
      norm.addDelta(kernels, g, y, windows, share);
      unpool(kernels, tape, g);
      return;
    }
    if (unit.pool() == 1) {
      kernels.gate(y, floor, g, delta, n);
    } else if (unit.average()) {
      kernels.averageUnpool(g, maps, unit.pool(), windows, delta);
      kernels.gate(unpooled(kernels, tape), floor, delta, delta, n);
    } else {
      kernels.gate(y, floor, g, g, windows * maps);
      kernels.maxUnpool(unpooled(kernels, tape), y, g, maps, unit.pool(), windows, delta);
    }
    Arrays.fill(delta, windows * unit.pool() * maps, n, 0);
    norm.addDelta(kernels, delta, z(tape), length(tape), share);
    if (unit.skip() > 0) {
      System.arraycopy(delta, 0, tape.skipped(n), 0, n);
    }
  }

  /** From the gradient of the maxima of z to that of z. */
  private void unpool(Kernels kernels, ActivationCache tape, float[] g) {
    int windows = tape.length(u + 1);
    float[] delta = delta(tape);
    if (sparse == null) {
      kernels.maxUnpool(z(tape), tape.maxima(u, maps), g, maps, unit.pool(), windows, delta);
      Arrays.fill(delta, windows * unit.pool() * maps, length(tape) * maps, 0);
    } else {
      kernels.argMax(z(tape), tape.maxima(u, maps), maps, unit.pool(), windows, delta);
      System.arraycopy(g, 0, tape.maxima(u, maps), 0, windows * maps);
    }
  }

  /**
   * What {@link #unpool} leaves for sparse gradients: the maxima's gradient has taken their place.
   */
  private SparseGradients.Maxima winners(ActivationCache tape) {
    return new SparseGradients.Maxima(tape.length(u + 1), tape.maxima(u, maps), delta(tape));
  }

  /** Back through the first half, to the weights: returns where the gradient of z is not zero. */
  Support weightsBackward(Kernels kernels, ActivationCache tape, float[] sums) {
    if (sparse != null) {
      sparse.addWeightGradient(kernels, tape.x(u, inputs), tape.length(u), winners(tape), sums);
      return new Support(0, length(tape));
    }
    float[] delta = delta(tape);
    norm.backward(kernels, z(tape), delta, length(tape));
    Support support = Support.of(delta, maps, length(tape));
    convolution.addWeightGradient(kernels, tape.x(u, inputs), tape.length(u), delta, support, sums);
    return support;
  }

  /** Follows {@link #weightsBackward}: the gradient of x, without what a skip brings. */
  float[] inputBackward(Kernels kernels, ActivationCache tape, Support support) {
    if (sparse != null) {
      float[] dx = ThreadArrays.GRADIENT.get(tape.length(u) * inputs);
      sparse.inputGradient(kernels, winners(tape), dx, tape.length(u));
      return dx;
    }
    float[] dx = ThreadArrays.GRADIENT.get(convolution.inputRoom(tape.length(u)));
    convolution.inputGradient(kernels, delta(tape), support, dx, tape.length(u));
    return dx;
  }

  /** Adds this unit's skip to the gradient of the input that it started from. */
  void skipBackward(Kernels kernels, ActivationCache tape, float[] dx) {
    int n = length(tape) * maps;
    float[] skipped = tape.skipped(n);
    if (skipIsIdentity()) {
      kernels.axpy(1, skipped, 0, dx, 0, n);
      return;
    }
    for (int t = 0; t < length(tape); t++) {
      kernels.axpy(
          1, skipped, t * maps, dx, t * skipStride * skipChannels, Math.min(maps, skipChannels));
    }
  }

  private float @Nullable [] skip(ActivationCache tape) {
    if (unit.skip() == 0) {
      return null;
    }
    float[] source = tape.x(skipSource, skipChannels);
    if (skipIsIdentity()) {
      return source;
    }
    int length = length(tape);
    float[] shaped = ThreadArrays.TEMPORARY.get(length * maps);
    Arrays.fill(shaped, 0, length * maps, 0);
    for (int t = 0; t < length; t++) {
      System.arraycopy(
          source, t * skipStride * skipChannels, shaped, t * maps, Math.min(maps, skipChannels));
    }
    return shaped;
  }

  /** A bias and ReLU keep the order of values, so they can wait until there are fewer. */
  private boolean poolsFirst() {
    return unit.pool() > 1 && !unit.average() && !unit.batchNorm() && unit.skip() == 0;
  }

  private boolean skipIsIdentity() {
    return skipStride == 1 && skipChannels == maps;
  }

  private float[] unpooled(Kernels kernels, ActivationCache tape) {
    float[] a = ThreadArrays.ACTIVATIONS.get(length(tape) * maps);
    norm.activate(kernels, z(tape), skip(tape), a, length(tape));
    return a;
  }

  private int length(ActivationCache tape) {
    return unit.convolvedLength(tape.length(u));
  }

  private float[] z(ActivationCache tape) {
    return tape.z(u, convolution.outputRoom(length(tape)));
  }

  private float[] delta(ActivationCache tape) {
    return tape.delta(convolution.outputRoom(length(tape)));
  }
}
