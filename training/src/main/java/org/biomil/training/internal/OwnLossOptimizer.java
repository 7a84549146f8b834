package org.biomil.training.internal;

import org.biomil.networks.internal.Optimizer;
import org.biomil.networks.internal.Schedule;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.Trainable;
import org.biomil.networks.internal.encoder.OwnLoss;
import org.jspecify.annotations.Nullable;

/** Gives any family's graphs the user's loss for as long as they train. */
record OwnLossOptimizer(Optimizer descent, OwnLoss loss, Target target) implements Optimizer {

  /** Without a loss, {@code descent} itself. */
  static Optimizer around(Optimizer descent, @Nullable OwnLoss loss, Target target) {
    return loss == null ? descent : new OwnLossOptimizer(descent, loss, target);
  }

  @Override
  public void train(Trainable network, Schedule schedule) {
    loss.during(network.graphs(), target, () -> descent.train(network, schedule));
  }

  @Override
  public void trainAnother(Trainable network, Schedule schedule) {
    loss.during(network.graphs(), target, () -> descent.trainAnother(network, schedule));
  }
}
