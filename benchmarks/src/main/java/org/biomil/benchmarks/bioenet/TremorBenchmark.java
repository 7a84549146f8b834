package org.biomil.benchmarks.bioenet;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.Benchmarks;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.ReadOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Tremor grades 0 to 3 from three axes of acceleration: trained on one cohort, tested on another.
 */
@Command(
    name = "bioenet-tremor",
    description = "Tremor grades from acceleration: TIM-Tremor trains, PdAssist tests.")
public final class TremorBenchmark implements Benchmark {
  private static final double RATE = 50;
  private static final int FOLDS = 4;

  /** The files name no patients, but neighbours are alike, so folds keep runs of them together. */
  private static final int RUN = 17;

  @Mixin private final Experiment experiment = new Experiment();

  @Option(
      names = "--folds",
      description = "Leave PdAssist alone: each seed holds out a quarter of TIM-Tremor.")
  private boolean folds;

  @Override
  public Integer call() {
    Dataset training = cohort("tim.csv");
    experiment.run(
        "grades",
        List.of("kappa", "spearman", "accuracy", "mae", "coverage"),
        seed ->
            folds
                ? new Experiment.Task(fold(training, seed, false), fold(training, seed, true))
                : new Experiment.Task(training, cohort("pdassist.csv")));
    return 0;
  }

  private static Dataset cohort(String manifest) {
    Path file = Benchmarks.data("tremor").resolve(manifest);
    return Datasets.read(file, ReadOptions.none().withRate(RATE));
  }

  private static Dataset fold(Dataset data, long seed, boolean inside) {
    List<Bag> bags = data.bags();
    return Dataset.of(
        data.name(),
        IntStream.range(0, bags.size())
            .filter(i -> (i / RUN % FOLDS == seed % FOLDS) == inside)
            .mapToObj(bags::get)
            .toList());
  }
}
