package org.biomil.networks.head;

import org.biomil.aggregation.Tensor;
import org.biomil.aggregation.internal.FormulaLayer;
import org.biomil.aggregation.internal.Scope;
import org.nd4j.shade.jackson.annotation.JsonCreator;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/** Each channel's maximum or mean over the unmasked instances: {@code [batch, channels]}. */
public final class GlobalPooling extends FormulaLayer {
  /** What is taken over the instances. */
  public enum Kind {
    MAX,
    MEAN
  }

  @JsonProperty private final Kind kind;

  /** A layer for {@code inputs} channels. */
  @JsonCreator
  public GlobalPooling(@JsonProperty("nin") int inputs, @JsonProperty("kind") Kind kind) {
    super(inputs);
    this.kind = kind;
  }

  @Override
  protected Tensor define(Scope scope, Tensor x) {
    return kind == Kind.MAX ? x.max() : x.mean();
  }
}
