package org.biomil.networks.internal.head;

import java.nio.FloatBuffer;
import java.util.Arrays;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.aggregation.internal.autodiff.Placement;
import org.deeplearning4j.nn.api.MaskState;
import org.deeplearning4j.nn.conf.graph.MergeVertex;
import org.deeplearning4j.nn.gradient.Gradient;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.graph.vertex.GraphVertex;
import org.deeplearning4j.nn.workspace.ArrayType;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.jspecify.annotations.Nullable;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Joins the channels of several {@code [batch, channels, instances]} inputs that describe the same
 * instances; the first one's mask holds for all. On a CPU it copies in bulk, because the ops of
 * DL4J's own vertex take a third of a small network's training step.
 */
public final class Concatenation extends MergeVertex {
  @Override
  public Concatenation clone() {
    return new Concatenation();
  }

  @Override
  public GraphVertex instantiate(
      ComputationGraph graph,
      String name,
      int index,
      INDArray parameters,
      boolean initialize,
      DataType type) {
    return new Runner(graph, name, index, type);
  }

  @SuppressWarnings("overrides") // DL4J's base class and interface disagree about varargs.
  private static final class Runner extends org.deeplearning4j.nn.graph.vertex.impl.MergeVertex {
    Runner(ComputationGraph graph, String name, int index, DataType type) {
      super(graph, name, index, type, DEFAULT_MERGE_DIM);
    }

    @Override
    public INDArray doForward(boolean training, LayerWorkspaceMgr memory) {
      if (!inBulk()) {
        return super.doForward(training, memory);
      }
      long[] shape = inputs[0].shape().clone();
      shape[1] = Arrays.stream(inputs).mapToLong(input -> input.size(1)).sum();
      INDArray joined = memory.createUninitialized(ArrayType.ACTIVATIONS, dataType, shape, 'c');
      copy(joined, inputs, true);
      return joined;
    }

    @Override
    public Pair<Gradient, INDArray[]> doBackward(boolean truncated, LayerWorkspaceMgr memory) {
      if (!inBulk()) {
        return super.doBackward(truncated, memory);
      }
      INDArray[] parts = new INDArray[inputs.length];
      Arrays.setAll(
          parts,
          i ->
              memory.createUninitialized(
                  ArrayType.ACTIVATION_GRAD, dataType, inputs[i].shape(), 'c'));
      copy(Heap.isDense(epsilon) ? epsilon : epsilon.dup('c'), parts, false);
      return new Pair<>(null, parts);
    }

    @Override
    public Pair<INDArray, MaskState> feedForwardMaskArrays(
        INDArray @Nullable [] masks, MaskState state, int batch) {
      return new Pair<>(masks == null ? null : masks[0], state);
    }

    /** Other shapes are left to DL4J, which also words the errors. */
    private boolean inBulk() {
      INDArray first = inputs[0];
      return dataType == DataType.FLOAT
          && Placement.onHeap()
          && Arrays.stream(inputs)
              .allMatch(
                  x ->
                      x.rank() == 3
                          && Heap.isDense(x)
                          && x.size(0) == first.size(0)
                          && x.size(2) == first.size(2));
    }

    private static void copy(INDArray joined, INDArray[] parts, boolean join) {
      int batch = (int) joined.size(0);
      int row = (int) joined.length() / batch;
      FloatBuffer whole = Heap.floats(joined);
      int at = 0;
      for (INDArray array : parts) {
        FloatBuffer part = Heap.floats(array);
        int size = part.capacity() / batch;
        for (int b = 0; b < batch; b++) {
          if (join) {
            whole.put(b * row + at, part, b * size, size);
          } else {
            part.put(b * size, whole, b * row + at, size);
          }
        }
        at += size;
      }
    }
  }
}
