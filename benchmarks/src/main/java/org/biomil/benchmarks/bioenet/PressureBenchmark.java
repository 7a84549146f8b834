package org.biomil.benchmarks.bioenet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.biomil.benchmarks.Benchmark;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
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
  private static final int STRIP = 1024;
  private static final int CLASS_WIDTH = 20;
  private static final int LOWEST_CLASS = 100;
  private static final int HIGHEST_CLASS = 180;

  @Mixin private final Experiment experiment = new Experiment();

  @Override
  public Integer call() throws IOException {
    List<List<Bag>> files = CufflessFile.all().stream().map(PressureBenchmark::strips).toList();
    experiment.run(
        "mmHg",
        List.of("mae", "rmse", "inversions", "within_quarter_grade", "coverage", "interval_width"),
        seed -> split(files, seed));
    return 0;
  }

  private static List<Bag> strips(CufflessFile file) {
    Recording inputs =
        Recording.of(List.of("PPG", "ECG"), CufflessFile.RATE, file.ppg(), file.ecg());
    List<Bag> strips = new ArrayList<>();
    for (int from = 0; from + STRIP <= file.pressure().length; from += STRIP) {
      double systolic = Arrays.stream(file.pressure(), from, from + STRIP).max().orElseThrow();
      strips.add(file.strip(inputs, from, STRIP, systolic));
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
