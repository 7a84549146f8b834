package org.biomil.networks.conv;

import org.biomil.networks.internal.kernels.Buffers;

/** One piece's values on the heap, kept from the forward pass for the backward pass. */
final class ActivationCache {
  private final Buffers buffers = new Buffers();
  private int[] lengths = new int[0];

  /** Makes this the tape of a piece of {@code length} samples. */
  ActivationCache reset(ConvTrunk trunk, int length) {
    lengths = new int[trunk.units().size() + 1];
    lengths[0] = length;
    for (int u = 1; u < lengths.length; u++) {
      lengths[u] = trunk.units().get(u - 1).outputLength(lengths[u - 1]);
    }
    return this;
  }

  /** The positions that enter unit {@code u}; one past the last unit, those of the output. */
  int length(int u) {
    return lengths[u];
  }

  /** The input of unit {@code u}. */
  float[] x(int u, int channels) {
    return buffers.get(2 + 3 * u, Math.multiplyExact(lengths[u], channels));
  }

  /** The convolution of unit {@code u}. */
  float[] z(int u, int size) {
    return buffers.get(3 + 3 * u, size);
  }

  /** Its maxima, if unit {@code u} pools before its bias. */
  float[] maxima(int u, int channels) {
    return buffers.get(4 + 3 * u, lengths[u + 1] * channels);
  }

  /**
   * The gradient just before the ReLU of the unit that the backward pass has reached or, where that
   * is sparse, its positions.
   */
  float[] delta(int size) {
    return buffers.get(0, size);
  }

  /** The gradient that is on its way back along a skip. */
  float[] skipped(int size) {
    return buffers.get(1, size);
  }
}
