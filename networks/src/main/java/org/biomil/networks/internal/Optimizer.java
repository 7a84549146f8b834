package org.biomil.networks.internal;

/** Gradient descent: shuffling, balancing, early stopping, weight averaging and checkpoints. */
public interface Optimizer {
  /**
   * Trains graph {@code i} of {@code network}, in place, on split {@code i} of the job. The step
   * size and weight decay of the graphs are set here, from {@code schedule}.
   */
  void train(Trainable network, Schedule schedule);

  /**
   * Trains another network for the same job. The checkpoint stays that of the first, so a resumed
   * job repeats this one from its start.
   */
  default void trainAnother(Trainable network, Schedule schedule) {
    train(network, schedule);
  }
}
