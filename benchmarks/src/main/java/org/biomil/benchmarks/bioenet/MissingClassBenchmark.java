package org.biomil.benchmarks.bioenet;

import java.io.IOException;
import java.util.List;
import org.biomil.benchmarks.Benchmark;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.simulate.SemgSimulator.Distribution;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Table 2 of Qin et al.: train without one class, and test on that class alone. */
@Command(
    name = "bioenet-missing",
    description = "Simulated sEMG: estimate a class that was absent from training.")
public final class MissingClassBenchmark implements Benchmark {
  private static final int HALF_CLASS = 10;

  @Mixin private final Experiment experiment = new Experiment();

  @Option(
      names = "--classes",
      split = ",",
      description = "The classes to leave out in turn (default: 180,200,220).")
  private List<Integer> classes = List.of(180, 200, 220);

  @Override
  public Integer call() throws IOException {
    try (SimulatedData data = new SimulatedData()) {
      for (int missing : classes) {
        experiment.run(
            "without " + missing + ", simulated",
            List.of("mae", "inversions", "recall_" + missing),
            seed -> without(missing, data.task(Distribution.UNIFORM, seed)));
      }
    }
    return 0;
  }

  private static Experiment.Task without(int missing, Experiment.Task task) {
    List<Bag> others =
        task.training().bags().stream().filter(bag -> Experiment.label(bag) != missing).toList();
    List<Bag> unseen =
        task.test().bags().stream()
            .filter(bag -> Math.abs(Experiment.label(bag) - missing) < HALF_CLASS)
            .toList();
    return new Experiment.Task(Dataset.of("training", others), Dataset.of("test", unseen));
  }
}
