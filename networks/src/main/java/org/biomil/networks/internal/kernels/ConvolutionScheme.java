package org.biomil.networks.internal.kernels;

/** A way to compute a convolution, or its transpose, by matrix products. */
interface ConvolutionScheme {
  /** Where the weight between two channels lies among the parameters. */
  interface WeightIndex {
    int of(int input, int output, int tap);
  }

  /** The length of the sums of {@link #addGradient}. */
  int size();

  /** The room that an output of {@code length} positions needs. */
  int room(int length);

  /** Lays the weights out for {@link #apply}. */
  void load(float[] weights);

  /** Computes {@code length} output positions of a signal that is zero outside {@code support}. */
  void apply(Kernels kernels, float[] in, Support support, float[] out, int length);

  /** Adds one signal's part to {@code sums}, and may zero the room past the end of delta. */
  void addGradient(
      Kernels kernels, float[] in, int inLength, float[] delta, Support support, float[] sums);

  /** Adds {@code sums} to a gradient that is laid out as the weights are. */
  void collect(float[] sums, float[] gradient);
}
