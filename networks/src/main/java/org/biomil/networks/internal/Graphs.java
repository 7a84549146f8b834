package org.biomil.networks.internal;

import java.util.Objects;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataBuffer;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.learning.config.Adam;

/** Creates and frees the DL4J graphs of all families. */
public final class Graphs {
  private Graphs() {}

  /** A graph of floats that Adam trains, with initial weights drawn from {@code seed}. */
  public static ComputationGraphConfiguration.GraphBuilder builder(long seed) {
    return new NeuralNetConfiguration.Builder()
        .seed(seed)
        .dataType(DataType.FLOAT)
        .updater(new Adam())
        .graphBuilder();
  }

  /** A copy of a graph's flat parameters. */
  public static float[] parameters(ComputationGraph graph) {
    return Heap.copy(graph.params());
  }

  /** Where a layer's parameter starts among the flat parameters. */
  public static int offset(ComputationGraph graph, INDArray parameter) {
    return (int) (parameter.originalOffset() - graph.params().originalOffset());
  }

  /** Overwrites a graph's flat parameters. */
  public static void setParameters(ComputationGraph graph, float[] values) {
    try (INDArray array = Heap.array(values, graph.params().shape())) {
      graph.params().assign(array);
    }
  }

  /** Overwrites the flat gradient of a graph in main memory. */
  public static void setGradient(ComputationGraph graph, float[] values) {
    if (graph.getFlattenedGradients() == null) {
      graph.initGradientsView();
    }
    Heap.floats(graph.getFlattenedGradients()).put(values);
  }

  /**
   * Frees a graph's parameters and gradients. {@link ComputationGraph#close()} would also collect
   * garbage and destroy the thread's workspaces, which other graphs share.
   */
  public static void free(ComputationGraph graph) {
    Nd4j.getExecutioner().commit();
    freeFlat(graph.params());
    freeFlat(graph.getFlattenedGradients());
  }

  /** Frees flat parameters or gradients, if there are any. */
  public static void freeFlat(@Nullable INDArray array) {
    if (array != null && !array.isEmpty() && !array.wasClosed()) {
      // The parameters come as a view, and closing a view frees nothing.
      DataBuffer owner =
          Objects.requireNonNullElse(array.data().originalDataBuffer(), array.data());
      if (owner.closeable()) {
        owner.close();
      }
    }
  }
}
