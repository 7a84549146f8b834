package org.biomil.networks.internal.kernels;

import java.util.Arrays;

/** Numbered float arrays that are reused from call to call and grow on demand. */
public final class Buffers {
  private float[][] arrays = new float[0][];

  /** Array {@code slot} with room for {@code size} values and slack. Growing loses its contents. */
  public float[] get(int slot, int size) {
    if (slot >= arrays.length) {
      arrays = Arrays.copyOf(arrays, slot + 1);
    }
    int needed = Math.addExact(size, Kernels.SLACK);
    if (arrays[slot] == null || arrays[slot].length < needed) {
      arrays[slot] = new float[needed];
    }
    return arrays[slot];
  }
}
