package org.biomil.networks.conv;

import java.util.Arrays;
import java.util.List;
import org.biomil.networks.internal.kernels.Kernels;
import org.biomil.networks.internal.kernels.LaneKernels;
import org.biomil.networks.internal.kernels.LaneNorm;
import org.jspecify.annotations.Nullable;

/**
 * The step between a unit's convolution z and its ReLU: z scale + shift per map. That is a bias, or
 * gamma (z - mean) / sqrt(variance + epsilon) + bias with the running or the batch's statistics.
 */
final class FusedNorm {
  private static final float NO_FLOOR = Float.NEGATIVE_INFINITY;

  private final ParameterLayout layout;
  private final int u;
  private final ConvUnit unit;
  private final int maps;
  private final double[] variance;
  private final float[] mean;
  private final float[] scale;
  private final float[] shift;
  private final float[] slope;
  private final float[] offset;
  private final float[] ones;

  /** The positions behind the batch's statistics; 0 while the running ones apply. */
  private long positions;

  FusedNorm(ParameterLayout layout, int u, ConvUnit unit, int period) {
    this.layout = layout;
    this.u = u;
    this.unit = unit;
    this.maps = unit.maps();
    this.variance = new double[maps];
    this.mean = new float[period];
    this.scale = new float[period];
    this.shift = new float[period];
    this.slope = new float[period];
    this.offset = new float[period];
    this.ones = new float[period];
    Arrays.fill(ones, 1);
  }

  ChannelSums newMoments() {
    return new ChannelSums(maps, mean.length);
  }

  void useRunningStatistics(float[] parameters) {
    positions = 0;
    for (int c = 0; unit.batchNorm() && c < maps; c++) {
      mean[c] = parameters[layout.mean(u) + c];
      variance[c] = parameters[layout.variance(u) + c];
    }
    derive(parameters);
  }

  /** Pools the moments of z from each share of the batch. */
  void useBatchStatistics(float[] parameters, List<ChannelSums> shares) {
    positions = shares.stream().mapToLong(ChannelSums::positions).sum();
    for (int c = 0; c < maps; c++) {
      double origin = shares.get(0).centre[c];
      double sum = 0;
      double squares = 0;
      for (ChannelSums share : shares) {
        double gap = share.centre[c] - origin;
        double own = share.sum(c);
        sum += own + gap * (double) share.positions();
        squares += share.product(c) + gap * (2 * own + gap * (double) share.positions());
      }
      double average = sum / (double) positions;
      mean[c] = (float) (origin + average);
      variance[c] = Math.max(0, squares / (double) positions - average * average);
    }
    derive(parameters);
  }

  /** a = relu(z scale + shift + skip). */
  void activate(Kernels kernels, float[] z, float @Nullable [] skip, float[] a, int length) {
    float floor = unit.relu() ? 0 : NO_FLOOR;
    if (skip == null) {
      kernels.affine(z, scale, shift, floor, a, length * maps);
    } else {
      kernels.affine(z, scale, shift, skip, ones, floor, a, length * maps);
    }
  }

  /** {@link #activate} without a skip, and the unit's pooling, as lanes take them. */
  LaneKernels.Finish finish() {
    return new LaneKernels.Finish(
        maps, scale, shift, unit.relu() ? 0 : NO_FLOOR, unit.pool(), unit.average());
  }

  /** All that the backward pass needs in lanes. */
  LaneNorm.Terms inLanes() {
    return new LaneNorm.Terms(finish(), mean, slope, offset);
  }

  /** Adds one piece's delta, the gradient of z scale + shift, to what {@link #collect} needs. */
  void addDelta(Kernels kernels, float[] delta, float[] z, int length, ChannelSums share) {
    share.add(kernels, delta, z, mean, length);
  }

  /** Sets the gradients of the bias and gamma, and with them the batch's part in that of z. */
  void collect(List<ChannelSums> shares, float[] gradient) {
    for (int c = 0; c < maps; c++) {
      double dBias = 0;
      double dGain = 0;
      for (ChannelSums share : shares) {
        dBias += share.sum(c);
        dGain += share.product(c) / deviation(c);
      }
      gradient[layout.bias(u) + c] = (float) dBias;
      if (unit.batchNorm()) {
        gradient[layout.gain(u) + c] = (float) dGain;
      }
      double perPosition = positions > 0 ? -scale[c] / (double) positions : 0;
      slope[c] = (float) (perPosition * dGain / deviation(c));
      offset[c] = (float) (perPosition * dBias - (double) slope[c] * mean[c]);
    }
    repeat(slope);
    repeat(offset);
  }

  /** Turns delta into the gradient of z, in place: delta scale + z slope + offset. */
  void backward(Kernels kernels, float[] z, float[] delta, int length) {
    if (unit.batchNorm()) {
      kernels.affine(z, slope, offset, delta, scale, NO_FLOOR, delta, length * maps);
    }
  }

  /** Moves the running statistics toward the batch's, if there are any. */
  void updateRunning(float[] parameters, double rate) {
    for (int c = 0; positions > 0 && c < maps; c++) {
      int m = layout.mean(u) + c;
      int v = layout.variance(u) + c;
      parameters[m] += (float) (rate * (mean[c] - parameters[m]));
      parameters[v] += (float) (rate * (variance[c] - parameters[v]));
    }
  }

  private void derive(float[] parameters) {
    for (int c = 0; c < maps; c++) {
      scale[c] = unit.batchNorm() ? (float) (parameters[layout.gain(u) + c] / deviation(c)) : 1;
      shift[c] = parameters[layout.bias(u) + c] - mean[c] * scale[c];
    }
    repeat(mean);
    repeat(scale);
    repeat(shift);
  }

  private double deviation(int c) {
    return Math.sqrt(variance[c] + ParameterLayout.EPSILON);
  }

  private void repeat(float[] pattern) {
    for (int at = maps; at < pattern.length; at += maps) {
      System.arraycopy(pattern, 0, pattern, at, maps);
    }
  }
}
