package org.biomil.training.internal.descent;

import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.inference.internal.Provenance;
import org.biomil.networks.internal.Optimizer;
import org.biomil.networks.internal.Schedule;
import org.biomil.networks.internal.Trainable;
import org.biomil.networks.internal.transfer.FineTuningSettings;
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
    Provenance provenance = run.description().provenance();
    try (Trainable.Batches batches = network.batches(run.bags())) {
      LocalLearner.Course course =
          new LocalLearner.Course(
              run.bags(),
              batches,
              run.splits(),
              schedule,
              provenance.seed(),
              FineTuningSettings.of(provenance.settings()).freezeEncoder(),
              run.listeners().forGraph());
      List<Descent> members =
          IntStream.range(0, run.splits().size())
              .mapToObj(
                  m ->
                      new Descent(
                          run,
                          schedule,
                          m,
                          network.graphs().get(m),
                          new LocalLearner(network, m, course),
                          checkpoint))
              .toList();
      // The members keep abreast, so that all have learned as much whenever a listener stops them.
      while (!members.stream().allMatch(Descent::isOver)) {
        epoch(members.stream().filter(member -> !member.isOver()).toList());
      }
      members.forEach(Descent::finish);
    }
  }

  /** A thread per member wastes least; members left over share the threads within each step. */
  private static void epoch(List<Descent> members) {
    int sideBySide = members.size() - members.size() % Parallel.threads();
    Parallel.forEach(sideBySide, m -> members.get(m).epoch());
    members.subList(sideBySide, members.size()).forEach(Descent::epoch);
  }
}
