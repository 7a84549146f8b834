package org.biomil.aggregation.internal.layer;

import org.biomil.aggregation.Tensor;
import org.biomil.aggregation.internal.autodiff.TensorNode.Extent;
import org.nd4j.linalg.activations.IActivation;
import org.nd4j.linalg.activations.impl.ActivationSigmoid;
import org.nd4j.linalg.activations.impl.ActivationSoftmax;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.lossfunctions.ILossFunction;

/**
 * One of DL4J's loss functions as the loss of a {@link FormulaOutputLayer}. It always sees a column
 * for each class, also where two classes share one logistic output.
 *
 * @param function gives scores of {@code [bags, 1]}
 * @param exclusive whether the activation is a softmax, and not sigmoids
 */
public record ExternalLoss(ILossFunction function, boolean exclusive) {

  /** Each bag's loss: the mean over the sets of {@code outputs} logits that are trained. */
  Tensor of(FormulaPass pass, Tensor labels, int outputs) {
    int sets = pass.y.channels() / outputs;
    int first = Math.min(1, sets - 1);
    Tensor sum = labels.constant(0);
    for (int set = first; set < sets; set++) {
      Tensor logits = pass.y.slice(set * outputs, (set + 1) * outputs);
      sum =
          sum.plus(
              exclusive && outputs == 1
                  ? tangent(
                      pass, logits.times(0).concat(logits), labels.complement().concat(labels))
                  : tangent(pass, logits, labels));
    }
    return sum.times(1.0 / (sets - first));
  }

  /** A linear formula that has the loss's value and gradient at these logits. */
  private Tensor tangent(FormulaPass pass, Tensor logits, Tensor labels) {
    IActivation activation = exclusive ? new ActivationSoftmax() : new ActivationSigmoid();
    INDArray z = pass.array(logits, pass.inputShape[0], -1);
    INDArray y = pass.array(labels, pass.inputShape[0], -1);
    Tensor value = pass.read(function.computeScoreArray(y, z, activation, null), Extent.BAG);
    Tensor slope = pass.read(function.computeGradient(y, z, activation, null), Extent.BAG);
    return logits.minus(logits.detach()).times(slope).sumChannels().plus(value);
  }
}
