package org.biomil.training.internal.descent;

import org.biomil.data.internal.Parallel;
import org.biomil.networks.internal.Optimizer;
import org.biomil.networks.internal.Schedule;
import org.biomil.networks.internal.Trainable;
import org.biomil.training.internal.Run;
import org.jspecify.annotations.Nullable;

/** Gradient descent in this process. */
public record LocalDescent(Run run, Checkpoint.@Nullable Place place) implements Optimizer {
  @Override
  public void train(Trainable network, Schedule schedule) {
    Checkpoint checkpoint = Checkpoint.open(place, run.description());
    int members = run.splits().size();
    // A thread per member wastes least; members left over share the threads within each step.
    int sideBySide = members - members % Parallel.threads();
    try (Trainable.Batches batches = network.batches(run.bags())) {
      Parallel.forEach(
          sideBySide, m -> new Descent(run, network, batches, schedule, m).run(checkpoint));
      for (int m = sideBySide; m < members; m++) {
        new Descent(run, network, batches, schedule, m).run(checkpoint);
      }
    }
  }
}
