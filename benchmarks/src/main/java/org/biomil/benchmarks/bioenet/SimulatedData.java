package org.biomil.benchmarks.bioenet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.biomil.data.Datasets;
import org.biomil.data.simulate.SemgSimulator;
import org.biomil.data.simulate.SemgSimulator.Distribution;

/** Simulated sEMG in a temporary folder that closing removes. */
final class SimulatedData implements AutoCloseable {
  private final Path root;

  SimulatedData() throws IOException {
    root = Files.createTempDirectory("biomil-semg");
  }

  /** The simulator's default subjects; the test labels are the true wavelengths. */
  Experiment.Task task(Distribution distribution, long seed) {
    Path folder = root.resolve(distribution + "-" + seed);
    if (!Files.exists(folder)) {
      SemgSimulator.defaults().distribution(distribution).seed(seed).write(folder);
    }
    return new Experiment.Task(
        Datasets.read(folder.resolve("train.csv")),
        Datasets.read(folder.resolve("test-truth.csv")));
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
