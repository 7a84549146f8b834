package org.biomil.networks.generative;

import org.biomil.networks.internal.baseline.BaselineLayer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.bayes.BagClassifier;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/** A fitted {@link Fib} as a DL4J layer. */
final class FibLayer extends BaselineLayer {
  FibLayer(
      @JsonProperty("inputs") int inputs,
      @JsonProperty("outputs") int outputs,
      @JsonProperty("size") int size) {
    super(inputs, outputs, size);
  }

  @Override
  protected Scorer decode(Unpacker parameters) {
    return BagClassifier.unpack(parameters, this, Fib::unpack);
  }
}
