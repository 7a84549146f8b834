package org.biomil.benchmarks.generative;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.benchmarks.ScratchFolder;
import org.biomil.data.Datasets;
import org.biomil.data.Decomposition;
import org.biomil.data.MotorUnitFinder;
import org.biomil.data.internal.emg.TrainAgreement;
import org.biomil.data.simulate.NeedleEmgSimulator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The decomposition of simulated needle EMG against its true firings. */
@Command(
    name = "motor-units-simulated",
    description = "Simulated needle EMG: units found and their firings' F1, by rate and noise.")
public final class DecompositionBenchmark implements Benchmark {
  /** A unit is found if a train agrees with it at least this well. */
  private static final double FOUND = 0.5;

  private static final int[][] RATES_AND_NOISES = {
    {20_000, 8}, {4000, 8}, {50_000, 8}, {20_000, 25}
  };

  @Option(names = "--seeds", description = "Independent simulations (default: ${DEFAULT-VALUE}).")
  private int seeds = 3;

  @Option(names = "--subjects", description = "In each simulation (default: ${DEFAULT-VALUE}).")
  private int subjects = 6;

  private record Score(int units, int found, double f1, int extra) {}

  @Override
  public Integer call() throws IOException {
    MarkdownTable.header(
        "Rate (Hz)", "Noise (uV)", "True units", "Found", "F1 of firings", "Other trains");
    for (int[] condition : RATES_AND_NOISES) {
      List<Score> scores = new ArrayList<>();
      for (int seed = 1; seed <= seeds; seed++) {
        try (ScratchFolder scratch = ScratchFolder.create()) {
          NeedleEmgSimulator.defaults()
              .subjects(subjects)
              .rate(condition[0])
              .noise(condition[1])
              .seed(seed)
              .write(scratch.folder());
          scores.add(score(scratch.folder()));
        }
      }
      MarkdownTable.row(
          condition[0],
          condition[1],
          scores.stream().mapToInt(Score::units).sum(),
          MarkdownTable.spread(
              scores.stream().mapToDouble(s -> s.found / (double) s.units).toArray(), 3),
          MarkdownTable.spread(scores.stream().mapToDouble(Score::f1).toArray(), 3),
          scores.stream().mapToInt(Score::extra).sum());
    }
    return 0;
  }

  private static Score score(Path folder) throws IOException {
    Map<String, Map<String, List<Double>>> truth = new HashMap<>();
    List<String> lines = Files.readAllLines(folder.resolve("firings.csv"));
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",", -1);
      truth
          .computeIfAbsent(cells[0], id -> new HashMap<>())
          .computeIfAbsent(cells[1], unit -> new ArrayList<>())
          .add(Double.valueOf(cells[4]));
    }
    int units = 0;
    int found = 0;
    int trains = 0;
    double sum = 0;
    for (Decomposition recording :
        MotorUnitFinder.defaults()
            .find(Datasets.read(folder.resolve("manifest.csv")))
            .recordings()) {
      trains += recording.trains().size();
      for (List<Double> unit : truth.getOrDefault(recording.source().id(), Map.of()).values()) {
        double[] times = unit.stream().mapToDouble(Double::doubleValue).toArray();
        double f1 =
            recording.trains().stream()
                .mapToDouble(train -> TrainAgreement.f1(times, train.times()))
                .max()
                .orElse(0);
        units++;
        found += f1 >= FOUND ? 1 : 0;
        sum += f1 >= FOUND ? f1 : 0;
      }
    }
    return new Score(units, found, sum / found, trains - found);
  }
}
