package org.biomil.training.internal.descent;

import java.util.Arrays;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Adam in loops that the JIT vectorises, for a graph in main memory. */
final class HeapAdam implements Adam {
  /** Added to the moments so that those without a gradient never become slow subnormal numbers. */
  private static final float FLOOR = 1e-30f;

  private final ComputationGraph graph;
  private final INDArray weights;
  private final float[] decay;
  private final float[] first;
  private final float[] second;
  private final float[] gradient;
  private final float[] parameters;

  HeapAdam(ComputationGraph graph, float[] decay, float[] moments) {
    this.graph = graph;
    this.weights = graph.params();
    this.decay = decay;
    first = Arrays.copyOf(moments, decay.length);
    second = Arrays.copyOfRange(moments, decay.length, 2 * decay.length);
    gradient = new float[decay.length];
    parameters = new float[decay.length];
  }

  @Override
  public void update(int step, double learningRate, double scale) {
    Heap.floats(graph.getFlattenedGradients()).get(gradient);
    Heap.floats(weights).get(parameters);
    updateFirst(first, gradient, (float) scale * (1 - BETA1));
    updateSecond(second, gradient, (float) (scale * scale) * (1 - BETA2));
    shrink(parameters, decay, (float) learningRate);
    descend(parameters, first, second, Adam.correctedRate(step, learningRate));
    Heap.floats(weights).put(parameters);
  }

  @Override
  public float[] moments() {
    float[] moments = Arrays.copyOf(first, 2 * first.length);
    System.arraycopy(second, 0, moments, first.length, second.length);
    return moments;
  }

  private static void updateFirst(float[] m, float[] g, float share) {
    for (int i = 0; i < m.length; i++) {
      // Adding and then subtracting the floor flushes a tiny moment to exactly zero.
      m[i] = BETA1 * m[i] + share * g[i] + FLOOR - FLOOR;
    }
  }

  private static void updateSecond(float[] v, float[] g, float share) {
    for (int i = 0; i < v.length; i++) {
      v[i] = BETA2 * v[i] + share * g[i] * g[i] + FLOOR;
    }
  }

  private static void shrink(float[] w, float[] decay, float rate) {
    for (int i = 0; i < w.length; i++) {
      w[i] -= rate * decay[i] * w[i];
    }
  }

  private static void descend(float[] w, float[] m, float[] v, float rate) {
    for (int i = 0; i < w.length; i++) {
      w[i] -= rate * m[i] / ((float) Math.sqrt(v[i]) + EPSILON);
    }
  }
}
