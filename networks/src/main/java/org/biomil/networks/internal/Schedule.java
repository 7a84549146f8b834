package org.biomil.networks.internal;

import java.io.Serializable;

/** The settings of gradient descent with Adam, nested in each neural family's settings. */
public record Schedule(
    @Setting(value = "30", min = 1, max = 1e6, doc = "most passes over the training bags")
        int epochs,
    @Setting(value = "32", min = 1, max = 65_536, doc = "bags per training step") int batchSize,
    @Setting(value = "0.001", min = 1e-12, doc = "Adam's step size") double learningRate,
    @Setting(value = "constant", doc = "how the step size falls") Decay decay,
    @Setting(value = "0", doc = "decoupled weight decay") double weightDecay,
    @Setting(
            value = "0",
            doc =
                "stop after this many epochs without a lower validation loss, and keep the best epoch; 0 keeps the last")
        int patience,
    @Setting(
            value = "0",
            max = 1,
            doc =
                "share of the last epochs whose weights are averaged, unless patience picks an epoch")
        double averageWeights,
    @Setting(value = "false", doc = "repeat bags of rare classes until the classes are even")
        boolean balance)
    implements Serializable {

  /** A copy with batches of another size. */
  public Schedule withBatchSize(int size) {
    return new Schedule(
        epochs, size, learningRate, decay, weightDecay, patience, averageWeights, balance);
  }

  /** How the step size changes over the epochs. */
  public enum Decay {
    /** It does not. */
    CONSTANT,
    /** A short warm-up, then half a cosine down to zero. */
    COSINE,
    /** A tenth for the last quarter. */
    STEP
  }
}
