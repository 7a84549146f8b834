package org.biomil.networks.internal.kernels;

import java.util.Arrays;

/** Numbered float arrays that are reused from call to call and grow on demand. */
public final class Buffers {
  private float[][] arrays = new float[0][];
  private Buffers[] parts = new Buffers[0];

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

  /** Further buffers that go with these. */
  public Buffers part(int index) {
    return parts(index + 1)[index];
  }

  /** At least {@code count} such parts. Threads may then each take their own. */
  public Buffers[] parts(int count) {
    if (count > parts.length) {
      int made = parts.length;
      parts = Arrays.copyOf(parts, count);
      for (int i = made; i < count; i++) {
        parts[i] = new Buffers();
      }
    }
    return parts;
  }

  /** Zeroes the arrays, but not those of the parts. */
  public void clear() {
    for (float[] array : arrays) {
      if (array != null) {
        Arrays.fill(array, 0);
      }
    }
  }

  /** Adds every array, also of the parts, to its like in {@code total}, and zeroes it. */
  public void moveTo(Buffers total) {
    for (int slot = 0; slot < arrays.length; slot++) {
      if (arrays[slot] != null) {
        int size = arrays[slot].length - Kernels.SLACK;
        Floats.axpy(1, arrays[slot], 0, total.get(slot, size), 0, size);
      }
    }
    clear();
    for (int i = 0; i < parts.length; i++) {
      parts[i].moveTo(total.part(i));
    }
  }
}
