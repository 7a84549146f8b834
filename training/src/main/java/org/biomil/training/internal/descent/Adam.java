package org.biomil.training.internal.descent;

import java.util.Arrays;
import java.util.Map;
import org.biomil.aggregation.internal.autodiff.Placement;
import org.biomil.networks.internal.Graphs;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Adam with decoupled weight decay over a graph's whole parameter vector at once. DL4J's updater
 * does the same sums, but in several native calls for every layer.
 */
interface Adam {
  float BETA1 = 0.9f;
  float BETA2 = 0.999f;
  float EPSILON = 1e-8f;

  /** The update for wherever the graph's arrays live; {@code moments} is as {@link #moments()}. */
  static Adam of(ComputationGraph graph, double weightDecay, float[] moments) {
    float[] decay = decay(graph, (float) weightDecay);
    return Placement.onHeap()
        ? new HeapAdam(graph, decay, moments)
        : new Nd4jAdam(graph, decay, moments);
  }

  /**
   * Applies the graph's present gradient.
   *
   * @param step counted from 1
   * @param scale what to multiply the gradient by, as DL4J leaves it summed over the batch
   */
  void update(int step, double learningRate, double scale);

  /** The first moments of all parameters, then the second. */
  float[] moments();

  /** The step size with both moments' bias correction folded in. */
  static float correctedRate(int step, double learningRate) {
    return (float)
        (learningRate * Math.sqrt(1 - Math.pow(BETA2, step)) / (1 - Math.pow(BETA1, step)));
  }

  /** Each parameter's decay: none for biases and whatever else a layer does not call a weight. */
  private static float[] decay(ComputationGraph graph, float weightDecay) {
    float[] decay = new float[(int) graph.numParams()];
    for (Layer layer : graph.getLayers()) {
      org.deeplearning4j.nn.conf.layers.Layer configuration = layer.conf().getLayer();
      if (weightDecay == 0 || layer.numParams() == 0) {
        continue;
      }
      for (Map.Entry<String, INDArray> parameter : layer.paramTable().entrySet()) {
        if (configuration.initializer().isWeightParam(configuration, parameter.getKey())) {
          INDArray view = parameter.getValue();
          int from = Graphs.offset(graph, view);
          Arrays.fill(decay, from, from + (int) view.length(), weightDecay);
        }
      }
    }
    return decay;
  }
}
