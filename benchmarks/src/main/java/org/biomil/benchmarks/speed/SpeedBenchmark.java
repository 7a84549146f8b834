package org.biomil.benchmarks.speed;

import static org.biomil.benchmarks.speed.Contender.ONNX;
import static org.biomil.benchmarks.speed.Contender.PYTORCH;
import static org.biomil.benchmarks.speed.Contender.STOCK;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.benchmarks.ScratchFolder;
import org.biomil.data.BadInputException;
import org.biomil.data.Datasets;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.training.internal.Recipe;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The figures of the documentation's page on speed. */
@Command(name = "speed", description = "Whole runs and single steps, against PyTorch.")
public final class SpeedBenchmark implements Benchmark {
  /** The parts of the benchmark: whole runs up to {@code STREAMING}, and then steps. */
  enum Row {
    DS1,
    AF2017,
    PAPER,
    BIOENET,
    MIL,
    HOLTER,
    THREADS,
    COLD_START,
    SIZE,
    STREAMING,
    LPANET_STEP,
    PAPER_STEP,
    PAPER_INFERENCE,
    BIOENET_STEP,
    WIDE_STEP
  }

  @Option(
      names = "--rows",
      split = ",",
      description = "Any of ${COMPLETION-CANDIDATES}; by default all but STREAMING.")
  private Set<Row> rows = EnumSet.complementOf(EnumSet.of(Row.STREAMING));

  @Option(names = "--with", split = ",", description = "Further peers of steps: STOCK, ONNX.")
  private List<Contender> others = List.of();

  @Option(names = "--epochs", description = "For both sides of DS1 and AF2017, if not the default.")
  private int epochs;

  @Option(names = "--share", description = "Of the bags, hours and epochs, for a trial run.")
  private double share = 1;

  @Option(names = "--threads", description = "For every contender (default: 2).")
  private int threads = 2;

  @Option(names = "--seconds", description = "How long a step is timed for (default: 2).")
  private double seconds = 2;

  @Option(names = "--rounds", description = "How often the contenders take turns (default: 1).")
  private int rounds = 1;

  @Option(names = "--python", description = "An interpreter with PyTorch and NumPy.")
  private String python = "/usr/bin/python3";

  @Option(names = "--launcher", description = "The script that starts biomil (default: ./biomil).")
  private Path launcher = Path.of("biomil");

  /** Goes on after a row that fails, such as one whose peer is missing, and then returns 1. */
  @Override
  public Integer call() throws IOException {
    Parallel.setThreads(threads);
    int exit = 0;
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Bench bench = new Bench(scratch.folder(), threads, seconds, rounds, python);
      Launcher biomil = new Launcher(launcher, threads, rounds);
      if (!Collections.disjoint(rows, EnumSet.range(Row.DS1, Row.STREAMING))) {
        biomil.run(List.of("models")); // Leaves any building out of the figures.
        MarkdownTable.header("Row", "Work", "biomil", "Peak MB", "PyTorch", "Ratio", "Checks");
      }
      TrainingRuns training = new TrainingRuns(bench, biomil, share, epochs);
      ServingRuns serving = new ServingRuns(bench, biomil, share);
      for (Row row : EnumSet.copyOf(rows)) {
        try {
          run(row, bench, training, serving);
        } catch (IllegalStateException | BadInputException e) {
          System.err.println(row + " failed: " + e.getMessage());
          exit = 1;
        }
      }
    }
    return exit;
  }

  private void run(Row row, Bench bench, TrainingRuns training, ServingRuns serving)
      throws IOException {
    switch (row) {
      case DS1 -> training.ds1();
      case AF2017 -> training.af2017();
      case PAPER -> training.paper();
      case BIOENET -> training.bioenet();
      case MIL -> training.mil();
      case HOLTER -> serving.holter();
      case THREADS -> serving.threads();
      case COLD_START -> serving.coldStart();
      case SIZE -> training.size();
      case STREAMING -> training.streaming();
      case LPANET_STEP -> race(row, bench, Recipe.of("lpanet").set("batch-size", "32"));
      case PAPER_STEP -> race(row, bench, Recipe.of("lpanet:paper"), STOCK);
      case PAPER_INFERENCE -> race(row, bench, Recipe.of("lpanet:paper"), STOCK, ONNX);
      case BIOENET_STEP -> race(row, bench, Recipe.of("bioenet").set("loss", "restoration"), STOCK);
      case WIDE_STEP ->
          race(
              row,
              bench,
              Recipe.of("bioenet:paper")
                  .set("network", "paper")
                  .set("batch-size", Long.toString(Math.max(4, Math.round(64 * share)))));
    }
  }

  private void race(Row row, Bench bench, Recipe recipe, Contender... possible) throws IOException {
    int subjects = (int) Math.max(6, Bench.ECG_SUBJECTS * share);
    Path data =
        recipe.familyName().equals("bioenet")
            ? bench.semgManifest(row == Row.WIDE_STEP ? 0.1 : share)
            : bench.ecgManifest(subjects);
    Case subject =
        Workload.prepare(recipe, Datasets.read(data), bench.folder().resolve(row.name()));
    new Race(bench)
        .run(
            row + ", `" + recipe.name() + "`, batch of " + subject.batch().getLabels(0).size(0),
            subject,
            row != Row.PAPER_INFERENCE,
            Stream.concat(Stream.of(PYTORCH), Stream.of(possible).filter(others::contains))
                .toList());
  }
}
