package org.biomil.networks.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.biomil.data.Bag;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.dataset.api.MultiDataSet;

/**
 * A network that learns by gradient descent. Before training it is already whole, so it can be
 * saved, sent to another process, restored and given its own share of the bags there.
 */
public interface Trainable extends Network {
  /** Prepares labelled bags for training; preprocessing happens once per bag. */
  Batches batches(List<Bag> bags);

  /** Named parts of the loss of graph {@code member} at its latest step, for the log. */
  default Map<String, Double> lossTerms(int member) {
    return Map.of();
  }

  /**
   * Bags as a graph's inputs, masks and labels. Arguments index the prepared list. Ensemble members
   * train at the same time, so several threads may ask for batches at once.
   */
  interface Batches extends AutoCloseable {
    /** A batch for a training step, with augmentation drawn from {@code seed} alone. */
    MultiDataSet training(int[] bags, long seed);

    /** A batch for the validation loss, without augmentation. */
    MultiDataSet validation(int[] bags);

    /** A faster way over these bags than the passes of {@code graph}, if there is one. */
    default Optional<DirectPasses> direct(ComputationGraph graph, int batchSize) {
      return Optional.empty();
    }

    @Override
    default void close() {}
  }

  /** A stand-in for the passes of one graph. Arguments are as in {@link Batches}. */
  interface DirectPasses {
    /**
     * Leaves the gradient in the graph as its own backward pass would, and returns the mean loss.
     */
    double computeGradient(int[] bags, long seed);

    /** The mean loss without augmentation. */
    double validationLoss(int[] bags);
  }
}
