package org.biomil.networks.internal.kernels;

/**
 * Kernels on as many signals as a vector has lanes. A signal is stored position by position and
 * channel by channel as in {@link Kernels}, but each value is a vector with one lane per signal.
 * Offsets and steps count floats.
 */
public interface LaneKernels {
  /** The most maps of a {@link #product}, and the step between the rows of its weights. */
  int GROUP = 4;

  /** The positions past the last that {@link #product} may read and overwrite. */
  int OVERSHOOT = 2;

  /** The number of signals. */
  int lanes();

  /** Whether {@link #product} also takes a whole group and the next, whose weights follow. */
  boolean pairsGroups();

  /**
   * z[t, m] = sum over p, in order, of x[t, p] w[p, m], where x and z hold vectors. The columns of
   * w past {@code maps} must repeat the last.
   */
  void product(int positions, int maps, int depth, Matrix x, Matrix w, Matrix z);

  /** The kernels of batch norm. */
  LaneNorm norm();

  /** What follows a convolution: max(z scale + shift, floor) for each map, then pooling. */
  record Finish(int maps, float[] scale, float[] shift, float floor, int pool, boolean average) {}

  /** Writes {@code windows} pooled positions, rounded as {@link Kernels} would round them. */
  void finish(Finish how, int windows, Matrix z, Matrix y);

  /**
   * Back through the floor of a {@link #finish} without pooling: dz is g where y is above the
   * floor, and else 0. Each map's dz is also added to its vector of {@code sums}.
   */
  void gate(Finish how, int positions, Matrix y, Matrix g, Matrix dz, float[] sums);

  /**
   * sums[p, m] += sum over t of x[t, p] dz[t, m], for {@link #GROUP} maps. All three hold vectors,
   * the sums from index {@code at} on. The depth is rounded up to whole groups.
   */
  void addProducts(int positions, int depth, Matrix x, Matrix dz, float[] sums, int at);
}
