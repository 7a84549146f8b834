package org.biomil.networks.conv;

import java.util.Arrays;
import org.biomil.networks.internal.kernels.Kernels;
import org.biomil.networks.internal.kernels.LaneGradients;
import org.biomil.networks.internal.kernels.LaneNorm;
import org.biomil.networks.internal.kernels.Matrix;

/** Per-channel sums of u = x - {@link #centre} and of u (y - yCentre), over several signals. */
final class ChannelSums {
  /** A pattern near the mean of x, which keeps a variance from cancelling away. */
  final float[] centre;

  private final int channels;
  private final float[] sums;
  private final float[] products;
  private long positions;

  ChannelSums(int channels, int period) {
    this.channels = channels;
    this.centre = new float[period];
    this.sums = new float[period];
    this.products = new float[period];
  }

  void clear() {
    Arrays.fill(centre, 0);
    Arrays.fill(sums, 0);
    Arrays.fill(products, 0);
    positions = 0;
  }

  /** Adds a signal and its squares, centred on the middle position of the first such signal. */
  void addSquares(Kernels kernels, float[] x, int length) {
    for (int at = 0; positions == 0 && at < centre.length; at += channels) {
      System.arraycopy(x, length / 2 * channels, centre, at, channels);
    }
    add(kernels, x, x, centre, length);
  }

  void add(Kernels kernels, float[] x, float[] y, float[] yCentre, int length) {
    kernels.moments(x, centre, y, yCentre, sums, products, 0, length * channels);
    positions += length;
  }

  /** Starts anew from a bundle of signals, of which the first {@code active} count. */
  void setSquares(LaneNorm kernels, Matrix z, int length, int active) {
    for (int c = 0; c < channels; c++) {
      centre[c] = z.data()[z.index(length / 2, c)];
    }
    setLanes(kernels.squares(channels, length, z, centre), length, active);
  }

  /** Likewise from its {@link LaneNorm#deltas}. */
  void setDeltas(
      LaneNorm kernels, LaneNorm.Terms terms, Matrix z, Matrix g, int length, int active) {
    setLanes(kernels.deltas(terms, length, z, g), length, active);
  }

  private void setLanes(float[] vectors, int length, int active) {
    int lanes = vectors.length / (2 * channels);
    for (int c = 0; c < channels; c++) {
      sums[c] = LaneGradients.total(vectors, 2 * c * lanes, active);
      products[c] = LaneGradients.total(vectors, (2 * c + 1) * lanes, active);
    }
    positions = (long) length * active;
  }

  long positions() {
    return positions;
  }

  double sum(int channel) {
    return total(sums, channel);
  }

  double product(int channel) {
    return total(products, channel);
  }

  private double total(float[] pattern, int channel) {
    double total = 0;
    for (int i = channel; i < pattern.length; i += channels) {
      total += pattern[i];
    }
    return total;
  }
}
