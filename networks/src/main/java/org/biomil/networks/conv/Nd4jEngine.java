package org.biomil.networks.conv;

import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * The trunk in whole-array ND4J ops, for any backend and type. A forward pass in training is kept
 * for the backward pass. One for inference keeps nothing, and is repeated if a gradient is wanted.
 */
final class Nd4jEngine implements TrunkEngine {
  private final ConvTrunk trunk;
  private @Nullable Nd4jPass kept;

  Nd4jEngine(ConvTrunk trunk) {
    this.trunk = trunk;
  }

  @Override
  public void forward(Pass pass, INDArray output) {
    if (kept != null) {
      kept.close();
      kept = null;
    }
    if (pass.training()) {
      kept = new Nd4jPass(trunk, pass, true);
      output.assign(kept.output());
    } else {
      try (Nd4jPass run = new Nd4jPass(trunk, pass, false)) {
        output.assign(run.output());
      }
    }
  }

  @Override
  public void backward(
      Pass pass,
      INDArray epsilon,
      INDArray gradient,
      @Nullable INDArray inputGradient,
      double rate) {
    try (Nd4jPass run = kept == null ? new Nd4jPass(trunk, pass, true) : kept) {
      kept = null;
      run.backward(epsilon, gradient, inputGradient, rate);
    }
  }
}
