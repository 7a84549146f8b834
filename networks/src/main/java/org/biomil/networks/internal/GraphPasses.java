package org.biomil.networks.internal;

import org.biomil.aggregation.internal.layer.FormulaRunner;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.api.MultiDataSet;

/** DL4J's passes of a graph over a labelled batch. Each returns the mean loss. */
public final class GraphPasses {
  private GraphPasses() {}

  /** Both passes, which leave the gradient in the graph, summed over the bags. */
  public static double computeGradient(ComputationGraph graph, MultiDataSet batch) {
    graph.setInputs(batch.getFeatures());
    graph.setLabels(batch.getLabels());
    graph.setLayerMaskArrays(batch.getFeaturesMaskArrays(), batch.getLabelsMaskArrays());
    graph.computeGradientAndScore();
    return graph.score();
  }

  /** The forward pass as at inference. It {@link #release releases} the batch. */
  public static double validationLoss(ComputationGraph graph, MultiDataSet batch) {
    try {
      if (!(graph.getOutputLayer(0) instanceof FormulaRunner output)) {
        return graph.score(batch, false);
      }
      graph.output(false, batch.getFeatures(), batch.getFeaturesMaskArrays())[0].close();
      return output.meanLoss(batch.getLabels(0)) + graph.calcRegularizationScore(true);
    } finally {
      release(graph, batch);
    }
  }

  /** Frees a batch's inputs now: the heap is too quiet for the collector to do it in time. */
  public static void release(ComputationGraph graph, MultiDataSet batch) {
    graph.clearLayerMaskArrays();
    graph.clearLayersStates();
    for (INDArray[] arrays :
        new INDArray[][] {batch.getFeatures(), batch.getFeaturesMaskArrays()}) {
      for (int i = 0; arrays != null && i < arrays.length; i++) {
        if (arrays[i] != null && arrays[i].closeable()) {
          arrays[i].close();
        }
      }
    }
  }
}
