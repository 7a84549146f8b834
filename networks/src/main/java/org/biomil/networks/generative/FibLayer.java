package org.biomil.networks.generative;

import org.biomil.networks.internal.baseline.BaselineLayer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.bayes.BagClassifier;

/** A fitted {@link Fib} as a DL4J layer. */
final class FibLayer extends BaselineLayer {

  @Override
  protected Scorer decode(Unpacker parameters) {
    return BagClassifier.unpack(parameters, this, Fib::unpack);
  }
}
