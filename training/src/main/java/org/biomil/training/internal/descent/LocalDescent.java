package org.biomil.training.internal.descent;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.Optimizer;
import org.biomil.networks.internal.Schedule;
import org.biomil.networks.internal.Trainable;
import org.biomil.training.internal.Run;
import org.jspecify.annotations.Nullable;

/** Gradient descent in this process. */
public record LocalDescent(Run run, Checkpoint.@Nullable Place place) implements Optimizer {
  @Override
  public void trainAnother(Trainable network, Schedule schedule) {
    new LocalDescent(run, null).train(network, schedule);
  }

  @Override
  public void train(Trainable network, Schedule schedule) {
    Checkpoint checkpoint = Checkpoint.open(place, run.description());
    long seed = run.description().provenance().seed();
    int members = run.splits().size();
    // A thread per member wastes least; members left over share the threads within each step.
    int sideBySide = members - members % Parallel.threads();
    try (Trainable.Batches batches = network.batches(run.bags())) {
      LocalLearner.Course course =
          new LocalLearner.Course(run.bags(), batches, run.splits(), schedule, seed);
      IntConsumer member =
          m ->
              new Descent(run, schedule, m, network.graphs().get(m))
                  .train(new LocalLearner(network, m, course), checkpoint);
      Parallel.forEach(sideBySide, member);
      IntStream.range(sideBySide, members).forEach(member);
    }
  }
}
