package org.biomil.benchmarks.speed;

import static org.biomil.benchmarks.speed.Contender.LIBTORCH;
import static org.biomil.benchmarks.speed.Contender.ONNX;
import static org.biomil.benchmarks.speed.Contender.PYTORCH;
import static org.biomil.benchmarks.speed.Contender.STOCK;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.Benchmarks;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.benchmarks.ScratchFolder;
import org.biomil.benchmarks.ecg.MitBih;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.training.internal.Recipe;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Every figure of the documentation's page on speed. */
@Command(
    name = "speed",
    description = "biomil against stock DL4J, PyTorch, ONNX Runtime and NumPy.")
public final class SpeedBenchmark implements Benchmark {
  /** The parts of the benchmark. */
  enum Row {
    PAPER_STEP,
    PAPER_INFERENCE,
    LPANET_STEP,
    BIOENET_STEP,
    WIDE_STEP,
    MIL,
    DL_FUMI,
    BIF,
    HOLTER,
    COLD_START,
    SIZE,
    STREAMING,
    MEMORY,
    KERNELS
  }

  @Option(
      names = "--rows",
      split = ",",
      description = "Any of ${COMPLETION-CANDIDATES}; all by default.")
  private List<Row> rows = List.of(Row.values());

  @Option(
      names = "--without",
      split = ",",
      description = "Peers to leave out: STOCK, PYTORCH (and with it LIBTORCH), LIBTORCH, ONNX.")
  private List<Contender> without = List.of();

  @Option(names = "--threads", description = "For every contender (default: 2).")
  private int threads = 2;

  @Option(names = "--seconds", description = "How long each is timed for (default: 2).")
  private double seconds = 2;

  @Option(names = "--rounds", description = "How often the contenders take turns (default: 3).")
  private int rounds = 3;

  @Option(names = "--python", description = "An interpreter with PyTorch and NumPy.")
  private String python = "/usr/bin/python3";

  private double peak;

  /** Goes on after a row that fails, such as one whose peer is missing, and then returns 1. */
  @Override
  public Integer call() throws IOException {
    Parallel.setThreads(threads);
    int exit = 0;
    try (ScratchFolder scratch = ScratchFolder.create()) {
      for (Row row : rows) {
        try {
          run(row, new Bench(scratch.folder(), threads, seconds, rounds, python));
        } catch (IllegalStateException | BadInputException e) {
          System.err.println(row + " failed: " + e.getMessage());
          exit = 1;
        }
      }
    }
    return exit;
  }

  private void run(Row row, Bench bench) throws IOException {
    switch (row) {
      case PAPER_STEP -> race(bench, "lpanet:paper", bench.ecg(), true, PYTORCH, LIBTORCH, STOCK);
      case PAPER_INFERENCE ->
          race(bench, "lpanet:paper", bench.ecg(), false, PYTORCH, LIBTORCH, ONNX, STOCK);
      case LPANET_STEP -> race(bench, "lpanet", bench.ecg(), true, PYTORCH, LIBTORCH, STOCK);
      case BIOENET_STEP -> race(bench, "bioenet", bench.semg(), true, PYTORCH, LIBTORCH, STOCK);
      case WIDE_STEP -> race(bench, "bioenet:paper", bench.semg(), true, PYTORCH, LIBTORCH);
      case MIL -> MilRace.run(bench);
      case DL_FUMI -> delegate("dl-fumi-numpy");
      case BIF -> delegate("generative-numpy");
      case HOLTER -> delegate("holter");
      case COLD_START -> new WholeRuns(bench).coldStart();
      case SIZE -> new WholeRuns(bench).size();
      case STREAMING -> new WholeRuns(bench).streaming();
      case MEMORY -> delegate("memory");
      case KERNELS -> delegate("kernels");
    }
  }

  private void race(Bench bench, String model, Dataset data, boolean training, Contender... peers)
      throws IOException {
    if (peak == 0) {
      peak = bench.peak();
      System.out.println(
          "\nFMA peak of "
              + threads
              + " threads: "
              + MarkdownTable.number(peak / 1e9, 0)
              + " GFLOP/s");
    }
    // The peers can build a beat network of one branch, which the default is not.
    Recipe recipe =
        model.equals("lpanet")
            ? Recipe.of(model).setAll(MitBih.MEASURED_BEATS).set("batch-size", "32")
            : Recipe.of(model);
    if (model.equals("bioenet")) {
      recipe = recipe.set("loss", "restoration");
    } else if (model.equals("bioenet:paper")) {
      // The widest layers, whose skips the peers can build.
      recipe = recipe.set("network", "paper");
    }
    Case subject = Workload.prepare(recipe, data, bench.folder().resolve(model.replace(':', '-')));
    String title =
        "`"
            + model
            + "` "
            + (training ? "training step" : "inference")
            + ", batch of "
            + subject.get("labels").length;
    new Race(bench, peak)
        .run(title, subject, training, Stream.of(peers).filter(this::wanted).toList());
  }

  private boolean wanted(Contender peer) {
    return !without.contains(peer) && !(peer == LIBTORCH && without.contains(PYTORCH));
  }

  /** Runs a benchmark that has a command of its own, in a fresh process. */
  private void delegate(String name) {
    List<String> command =
        Processes.java(
            "-Dbiomil.threads=" + threads,
            "-cp",
            System.getProperty("java.class.path"),
            Benchmarks.class.getName(),
            name);
    System.out.println("\n`benchmarks/run " + name + "`:");
    Processes.run(command, 1)
        .output()
        .lines()
        .filter(line -> !line.startsWith("WARNING: "))
        .forEach(System.out::println);
  }
}
