package org.biomil.benchmarks.bioenet;

import java.io.IOException;
import java.util.List;
import org.biomil.benchmarks.Benchmark;
import org.biomil.data.simulate.SemgSimulator.Distribution;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The wavelength of simulated tremor bursts, learned from five classes. */
@Command(
    name = "bioenet-semg",
    description = "Wavelength of simulated sEMG from five coarse classes, by each loss.")
public final class WavelengthBenchmark implements Benchmark {
  @Mixin private final Experiment experiment = new Experiment();

  @Option(
      names = "--distributions",
      split = ",",
      description = "Of ${COMPLETION-CANDIDATES} (default: all).")
  private List<Distribution> distributions = List.of(Distribution.values());

  @Override
  public Integer call() throws IOException {
    try (SimulatedData data = new SimulatedData()) {
      for (Distribution distribution : distributions) {
        experiment.run(
            distribution + ", simulated",
            List.of("mae", "rmse", "inversions", "coverage", "interval_width"),
            seed -> data.task(distribution, seed));
      }
    }
    return 0;
  }
}
