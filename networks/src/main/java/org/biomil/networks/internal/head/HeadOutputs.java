package org.biomil.networks.internal.head;

import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.aggregation.internal.layer.FormulaRunner;
import org.deeplearning4j.nn.api.Layer;
import org.nd4j.linalg.api.ndarray.INDArray;

/** What a head has given for a batch, in row-major order. */
public interface HeadOutputs {
  /** {@code [bags, outputs]}. */
  float[] bags();

  /** A side output, {@code [bags, channels, instances or 1]}; empty if the head has no such. */
  float[] report(String name);

  /** Those of {@code layer}, the last of a graph that has just given {@code output}. */
  static HeadOutputs of(Layer layer, INDArray output) {
    return new HeadOutputs() {
      @Override
      public float[] bags() {
        return Heap.copy(output);
      }

      @Override
      public float[] report(String name) {
        return ((FormulaRunner) layer).report(name).map(Heap::copy).orElse(new float[0]);
      }
    };
  }
}
