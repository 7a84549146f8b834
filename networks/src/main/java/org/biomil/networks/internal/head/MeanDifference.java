package org.biomil.networks.internal.head;

import org.biomil.aggregation.Tensor;
import org.biomil.aggregation.internal.autodiff.Scope;
import org.biomil.aggregation.internal.layer.FormulaLayer;
import org.nd4j.shade.jackson.annotation.JsonCreator;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/** Each instance's channels, followed by their differences from the bag's mean: twice as many. */
public final class MeanDifference extends FormulaLayer {
  /** A layer for {@code inputs} channels. */
  @JsonCreator
  public MeanDifference(@JsonProperty("nin") int inputs) {
    super(inputs);
  }

  @Override
  protected Tensor define(Scope scope, Tensor x) {
    return x.concat(x.minus(x.mean()));
  }
}
