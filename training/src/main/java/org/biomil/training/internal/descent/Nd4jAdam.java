package org.biomil.training.internal.descent;

import java.util.Arrays;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.ops.transforms.Transforms;

/** Adam in whole-array ND4J operations, so that a GPU's arrays stay on it. */
final class Nd4jAdam implements Adam {
  private final ComputationGraph graph;
  private final INDArray decay;
  private final INDArray first;
  private final INDArray second;
  private final INDArray scratch;

  Nd4jAdam(ComputationGraph graph, float[] decay, float[] moments) {
    this.graph = graph;
    this.decay = Nd4j.createFromArray(decay);
    first = Nd4j.createFromArray(Arrays.copyOf(moments, decay.length));
    second = Nd4j.createFromArray(Arrays.copyOfRange(moments, decay.length, 2 * decay.length));
    scratch = first.ulike();
  }

  @Override
  public void update(int step, double learningRate, double scale) {
    INDArray gradient = graph.getFlattenedGradients().reshape(decay.length());
    INDArray parameters = graph.params().reshape(decay.length());
    first.muli(BETA1).addi(gradient.mul(scale * (1 - BETA1), scratch));
    second.muli(BETA2).addi(gradient.mul(gradient, scratch).muli(scale * scale * (1 - BETA2)));
    parameters.subi(parameters.mul(decay, scratch).muli(learningRate));
    Transforms.sqrt(scratch.assign(second), false).addi(EPSILON).rdivi(first);
    parameters.subi(scratch.muli(Adam.correctedRate(step, learningRate)));
  }

  @Override
  public float[] moments() {
    return Nd4j.concat(0, first, second).toFloatVector();
  }
}
