package org.biomil.networks.generative;

import org.biomil.networks.internal.baseline.BaselineLayer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.bayes.BagClassifier;

/** A fitted {@link Bif} as a DL4J layer. */
final class BifLayer extends BaselineLayer {

  @Override
  protected Scorer decode(Unpacker parameters) {
    return BagClassifier.unpack(parameters, this, Bif::unpack);
  }
}
