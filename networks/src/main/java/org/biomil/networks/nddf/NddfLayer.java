package org.biomil.networks.nddf;

import org.biomil.networks.internal.baseline.BaselineLayer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.bayes.BagClassifier;

/** A fitted {@link Discriminant} as a DL4J layer. */
final class NddfLayer extends BaselineLayer {

  @Override
  protected Scorer decode(Unpacker parameters) {
    return BagClassifier.unpack(parameters, this, Discriminant::unpack);
  }
}
