package org.biomil.aggregation.internal.layer;

import org.biomil.aggregation.Tensor;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;

/**
 * A formula with one result per bag and a loss, so that it may end a graph. {@link #define} gives
 * the output's logits. Any further sets of logits that follow them are trained in their place.
 */
public abstract class FormulaOutputLayer extends FormulaLayer {
  private transient @Nullable ExternalLoss replacement;

  /** A layer with {@code inputs} channels. */
  protected FormulaOutputLayer(int inputs) {
    super(inputs);
  }

  /** The terms of each bag's loss, from the result of {@link #define}; channels are added up. */
  protected abstract Tensor loss(Tensor defined, Tensor labels);

  /**
   * Trains on {@code loss} in place of the layer's own, or again on that if null. It is not saved.
   */
  public void replaceLoss(@Nullable ExternalLoss loss) {
    replacement = loss;
  }

  /** Whether another loss has taken the place of the layer's own. */
  public boolean hasOtherLoss() {
    return replacement != null;
  }

  Tensor losses(FormulaPass pass, Tensor labels) {
    return replacement == null
        ? loss(pass.y, labels)
        : replacement.of(pass, labels, outline().channels());
  }

  @Override
  FormulaRunner runner(NeuralNetConfiguration conf, DataType type) {
    return new OutputRunner(conf, type);
  }
}
