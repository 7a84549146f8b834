package org.biomil.networks.conv;

import org.biomil.networks.internal.kernels.Buffers;

/** Each thread's arrays for values that die before the thread moves to another piece. */
enum ThreadArrays {
  /** A unit's activations before pooling, or a bin of the readout. */
  ACTIVATIONS,
  /** The gradient of a unit's output or input. */
  GRADIENT,
  /** Anything that lives within one method. */
  TEMPORARY;

  private static final ThreadLocal<Buffers> BUFFERS = ThreadLocal.withInitial(Buffers::new);
  private static final ThreadLocal<ActivationCache> TAPE =
      ThreadLocal.withInitial(ActivationCache::new);

  float[] get(int size) {
    return BUFFERS.get().get(ordinal(), size);
  }

  static ActivationCache tape(ConvTrunk trunk, int length) {
    return TAPE.get().reset(trunk, length);
  }
}
