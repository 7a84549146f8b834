package org.biomil.aggregation.internal.layer;

import org.biomil.aggregation.Tensor;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.nd4j.linalg.api.buffer.DataType;

/** A formula with one result per bag and a loss, so that it may end a graph. */
public abstract class FormulaOutputLayer extends FormulaLayer {
  /** A layer with {@code inputs} channels. */
  protected FormulaOutputLayer(int inputs) {
    super(inputs);
  }

  /** The terms of each bag's loss, from the result of {@link #define}; channels are added up. */
  protected abstract Tensor loss(Tensor defined, Tensor labels);

  @Override
  FormulaRunner runner(NeuralNetConfiguration conf, DataType type) {
    return new OutputRunner(conf, type);
  }
}
