package org.biomil.benchmarks.bioenet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.Benchmarks;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/**
 * Systolic pressure, the greatest arterial pressure in a strip, from PPG and ECG. Each file has the
 * rows PPG, pressure and ECG; the pressure gives the label and never enters a recording.
 */
@Command(
    name = "bioenet-pressure",
    description = "Systolic pressure from PPG and ECG with five coarse classes, split by file.")
public final class PressureBenchmark implements Benchmark {
  private static final double RATE = 125;
  private static final int STRIP = 1024;
  private static final int CLASS_WIDTH = 20;
  private static final int LOWEST_CLASS = 100;
  private static final int HIGHEST_CLASS = 180;

  @Mixin private final Experiment experiment = new Experiment();

  @Override
  public Integer call() throws IOException {
    List<List<Bag>> files = new ArrayList<>();
    try (Stream<Path> listing = Files.list(Benchmarks.data("bp-uci-cuffless"))) {
      for (Path file :
          listing.filter(f -> f.getFileName().toString().startsWith("part")).sorted().toList()) {
        files.add(strips(file));
      }
    }
    experiment.run(
        "mmHg",
        List.of("mae", "rmse", "inversions", "within_quarter_grade", "coverage", "interval_width"),
        seed -> split(files, seed));
    return 0;
  }

  private static List<Bag> strips(Path file) throws IOException {
    double[][] rows =
        Files.readAllLines(file).stream()
            .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
            .toArray(double[][]::new);
    Recording inputs = Recording.of(List.of("PPG", "ECG"), RATE, rows[0], rows[2]);
    String name = file.getFileName().toString();
    List<Bag> strips = new ArrayList<>();
    for (int from = 0; from + STRIP <= rows[1].length; from += STRIP) {
      double systolic = Arrays.stream(rows[1], from, from + STRIP).max().orElseThrow();
      Segment strip = new Segment(inputs, from / RATE, (from + STRIP) / RATE);
      strips.add(
          Bag.of(name + "-" + from, strip).withSubject(name).withLabel(Double.toString(systolic)));
    }
    return strips;
  }

  private static Experiment.Task split(List<List<Bag>> files, long seed) {
    List<List<Bag>> shuffled = new ArrayList<>(files);
    Collections.shuffle(shuffled, new Random(seed));
    int training = files.size() * 3 / 4;
    return new Experiment.Task(
        Dataset.of(
            "training",
            shuffled.stream()
                .limit(training)
                .flatMap(List::stream)
                .map(PressureBenchmark::coarse)
                .toList()),
        Dataset.of("test", shuffled.stream().skip(training).flatMap(List::stream).toList()));
  }

  private static Bag coarse(Bag bag) {
    long centre = Math.round(Experiment.label(bag) / CLASS_WIDTH) * CLASS_WIDTH;
    return bag.withLabel(Long.toString(Math.max(LOWEST_CLASS, Math.min(HIGHEST_CLASS, centre))));
  }
}
