package org.biomil.networks.internal.kernels;

/**
 * Batch norm on signals as {@link LaneKernels} stores them, before a ReLU and average pooling. Sums
 * are two vectors for each map. A gradient g has a row for each window, and then one of zeros.
 */
public interface LaneNorm {
  /** What follows z, its mean, and the batch's part in its gradient: z slope + offset. */
  record Terms(LaneKernels.Finish finish, float[] mean, float[] slope, float[] offset) {}

  /** The sums of u = z - centre and of its square. */
  float[] squares(int maps, int positions, Matrix z, float[] centre);

  /** The sums of delta, the gradient of z scale + shift, and of delta (z - mean). */
  float[] deltas(Terms terms, int positions, Matrix z, Matrix g);

  /** dz = delta scale + z slope + offset in the first {@code active} lanes, and 0 in the others. */
  void backward(Terms terms, int positions, int active, Matrix z, Matrix g, Matrix dz);
}
