package org.biomil.networks.mil;

import org.biomil.aggregation.Tensor;
import org.biomil.aggregation.internal.autodiff.Scope;
import org.biomil.aggregation.internal.layer.FormulaLayer;
import org.nd4j.shade.jackson.annotation.JsonCreator;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/**
 * Each class's log-odds from a Gaussian kernel between bags. A bag is described by the maxima of
 * many random ReLU units, which keep their first weights; {@link KernelRidge} sets the rest.
 */
final class KernelLayer extends FormulaLayer {
  /** The side output with a bag's description. */
  static final String MAXIMA = "maxima";

  static final int UNITS = 2048;

  /** Units computed at once, which bounds the memory that a large bag needs. */
  private static final int BLOCK = 128;

  @JsonProperty private final int bags;
  @JsonProperty private final int classes;

  @JsonCreator
  KernelLayer(
      @JsonProperty("nin") int inputs,
      @JsonProperty("bags") int bags,
      @JsonProperty("classes") int classes) {
    super(inputs);
    this.bags = checkSize("bags of a kernel", bags);
    this.classes = checkSize("classes", classes);
  }

  /**
   * With {@code h} centred and scaled, a training bag's kernel is {@code exp(2 c h - c c - h h)}.
   */
  @Override
  protected Tensor define(Scope scope, Tensor x) {
    Tensor all = scope.linear("random0", x, BLOCK).max();
    for (int block = 1; block < UNITS / BLOCK; block++) {
      all = all.concat(scope.linear("random" + block, x, BLOCK).max());
    }
    Tensor maxima = all.relu();
    scope.report(MAXIMA, () -> maxima);
    Tensor h =
        maxima.minus(scope.vector("mean", new double[UNITS])).times(scope.vector("scale", 1));
    Tensor kernel = scope.dense("centres", h, bags).minus(h.times(h).sumChannels()).exp();
    return scope.dense("odds", kernel, classes);
  }
}
