package org.biomil.networks.head;

import org.biomil.aggregation.Tensor;
import org.biomil.aggregation.internal.FormulaLayer;
import org.biomil.aggregation.internal.Scope;
import org.nd4j.shade.jackson.annotation.JsonCreator;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/** {@code W x + b} for each instance or each bag, optionally followed by ReLU and dropout. */
public final class InstanceDense extends FormulaLayer {
  @JsonProperty private final int units;
  @JsonProperty private final boolean relu;
  @JsonProperty private final double dropRate;

  /** A layer from {@code inputs} channels to {@code units}. */
  @JsonCreator
  public InstanceDense(
      @JsonProperty("nin") int inputs,
      @JsonProperty("units") int units,
      @JsonProperty("relu") boolean relu,
      @JsonProperty("dropRate") double dropRate) {
    super(inputs);
    this.units = checkSize("dense units", units);
    this.relu = relu;
    this.dropRate = checkDropout(dropRate);
  }

  @Override
  protected Tensor define(Scope scope, Tensor x) {
    Tensor y = scope.dense("dense", x, units);
    return scope.dropout(relu ? y.relu() : y, dropRate);
  }
}
