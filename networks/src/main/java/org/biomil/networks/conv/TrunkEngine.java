package org.biomil.networks.conv;

import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** One way to compute a trunk. Every array it writes to is dense and row-major. */
interface TrunkEngine {
  /** What a forward pass and the backward pass after it share. */
  record Pass(
      INDArray input,
      Pieces pieces,
      INDArray parameters,
      boolean training,
      boolean batchStatistics) {}

  /** Fills {@code output}. */
  void forward(Pass pass, INDArray output);

  /**
   * Follows {@link #forward} on the same pass: fills the gradients of the parameters and, if given,
   * of the input, and moves the running statistics by {@code rate} of the way to the batch's.
   */
  void backward(
      Pass pass,
      INDArray epsilon,
      INDArray gradient,
      @Nullable INDArray inputGradient,
      double rate);
}
