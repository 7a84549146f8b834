package org.biomil.benchmarks.speed;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.biomil.data.Dataset;
import org.biomil.networks.internal.Optimizer;
import org.biomil.networks.internal.Schedule;
import org.biomil.networks.internal.Trainable;
import org.biomil.training.internal.Fitting;
import org.biomil.training.internal.Listeners;
import org.biomil.training.internal.Recipe;
import org.biomil.training.internal.Run;
import org.deeplearning4j.nn.graph.ComputationGraph;

/** Turns a model's name into a {@link Case}: the graph and a batch that its training would use. */
final class Workload {
  /** Enough steps that biases and running statistics take part in the check of agreement. */
  private static final int FIRST_STEPS = 3;

  private static final int FIRST_BATCH = 4;

  private Workload() {}

  /** What to do in place of gradient descent. */
  interface Interception {
    void accept(Run run, Trainable network, Schedule schedule, Trainable.Batches batches)
        throws IOException;
  }

  static Case prepare(Recipe recipe, Dataset data, Path folder) {
    intercept(
        recipe.set("ensemble", "1"),
        data,
        (run, network, schedule, batches) -> capture(folder, run, network, schedule, batches));
    return new Case(folder);
  }

  /** Fits as far as the start of gradient descent, and no further. */
  static void intercept(Recipe recipe, Dataset data, Interception instead) {
    Function<Run, Optimizer> optimizer =
        run ->
            (network, schedule) -> {
              try (Trainable.Batches batches = network.batches(run.bags())) {
                instead.accept(run, network, schedule, batches);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
              throw new CancellationException();
            };
    try {
      Fitting.fit(recipe, data, Listeners.none(), optimizer).close();
    } catch (CancellationException expected) {
      // The family has freed its network.
    }
  }

  /** Writes the first member's graph, after a few steps, and one of its batches. */
  static Case capture(
      Path folder, Run run, Trainable network, Schedule schedule, Trainable.Batches batches)
      throws IOException {
    int[] training = run.splits().get(0).training();
    int[] bags =
        IntStream.range(0, schedule.batchSize())
            .map(i -> training[(int) (i * 7919L % training.length)])
            .toArray();
    ComputationGraph graph = network.graphs().get(0);
    for (int step = 0; step < FIRST_STEPS; step++) {
      graph.fit(batches.training(IntStream.of(bags).limit(FIRST_BATCH).toArray(), step));
    }
    return Case.write(folder, graph, batches.training(bags, 1));
  }
}
