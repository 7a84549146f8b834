package org.biomil.benchmarks.bcg;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.benchmarks.ScratchFolder;
import org.biomil.data.Bag;
import org.biomil.data.Datasets;
import org.biomil.data.Segment;
import org.biomil.data.simulate.BcgSimulator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Personal models of simulated chest accelerometers. Each trains on 15 to 30 s, against the beats
 * detected in an ECG, and is tested on the next minute against the true beats.
 */
@Command(name = "scg", description = "Beats of simulated subjects under a chest accelerometer.")
public final class ChestBenchmark implements Benchmark {
  private static final int GROUPS = 3;

  @Option(names = "--subjects", description = "How many subjects.")
  private int subjects = 60;

  @Option(names = "--population", description = "Seed of the simulation.")
  private long population = 1;

  @Mixin
  private Methods methods =
      new Methods("dl-fumi", "no-dictionary", "mean-beat", "dl-fumi+low=0.4+high=10", "EN");

  private final List<List<Map<String, Double>>> results = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    BcgSimulator simulator =
        BcgSimulator.defaults().onChest().subjects(subjects).seconds(90).seed(population);
    try (ScratchFolder scratch = ScratchFolder.create()) {
      simulator.write(scratch.folder());
      for (Bag bag :
          Datasets.withReference(Datasets.read(scratch.folder().resolve("manifest.csv")), "ecg")
              .bags()) {
        int number = results.size() + 1;
        Bag training =
            bag.withContent(new Segment(bag.segment().recording(), 5 * (number % 4), 30));
        results.add(methods.run(new Trial(training, simulator.subject(number).bag(30, 90))));
      }
    }
    MarkdownTable.header("Method", "F1, all time", "Clean", "Noisy", "Weak", "Coverage");
    for (int m = 0; m < methods.names().size(); m++) {
      MarkdownTable.row(
          methods.names().get(m),
          figure(m, Trial.F1_ALL_TIME, 0, 1),
          figure(m, Trial.F1_ALL_TIME, 0, GROUPS),
          figure(m, Trial.F1_ALL_TIME, 1, GROUPS),
          figure(m, Trial.F1_ALL_TIME, 2, GROUPS),
          figure(m, "coverage", 0, 1));
    }
    return 0;
  }

  private String figure(int method, String metric, int first, int step) {
    return MarkdownTable.spread(
        IntStream.iterate(first, s -> s < results.size(), s -> s + step)
            .mapToDouble(s -> results.get(s).get(method).getOrDefault(metric, Double.NaN))
            .toArray(),
        3);
  }
}
