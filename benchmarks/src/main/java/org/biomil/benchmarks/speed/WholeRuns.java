package org.biomil.benchmarks.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.data.simulate.EcgSimulator;

/** Times whole commands as a user starts them, through the launcher. */
record WholeRuns(Bench bench) {
  private static final List<String> LAUNCHER = List.of("sh", "biomil");

  /** 346 MB as floats at the model's rate. */
  private static final int STREAMED_SUBJECTS = 16;

  private static final int STREAMED_SECONDS = 12 * 3600;

  void coldStart() throws IOException {
    Path strips = bench.folder().resolve("strips");
    EcgSimulator.defaults().subjects(2).seconds(10).write(strips);
    Path model = bench.folder().resolve("cold.biomil");
    train(Bench.ECG_SUBJECTS, model, 1);
    MarkdownTable.header("Cold start", "ms, median (quartiles)");
    MarkdownTable.row("`biomil --help`", repeat("--help"));
    MarkdownTable.row("`biomil train --help`", repeat("train", "--help"));
    MarkdownTable.row(
        "`biomil predict`, default `lpanet`, one strip",
        repeat("predict", model, strips.resolve("ecg001.hea"), "--out", strips.resolve("out.csv")));
  }

  /** The same number of epochs on the usual amount of data and on ten times as much. */
  void size() throws IOException {
    biomil("--version"); // Leaves any building out of the figures.
    MarkdownTable.header("`biomil train`, default `lpanet`, 5 epochs", "Seconds", "Peak MB");
    for (int subjects : new int[] {Bench.ECG_SUBJECTS, 10 * Bench.ECG_SUBJECTS}) {
      int strips = Files.readAllLines(bench.ecgManifest(subjects)).size() - 1;
      timeOnce(strips + " strips", () -> train(subjects, bench.folder().resolve("size.biomil"), 5));
    }
  }

  /** One epoch on signals that do not fit the heap, and then with room for them. */
  void streaming() throws IOException {
    Path days = bench.folder().resolve("days");
    EcgSimulator.defaults().subjects(STREAMED_SUBJECTS).seconds(STREAMED_SECONDS).write(days);
    biomil("--version");
    MarkdownTable.header(
        "`biomil train`, one `lpanet`, one epoch on "
            + STREAMED_SUBJECTS * STREAMED_SECONDS / 3600
            + " hours",
        "Seconds",
        "Peak MB");
    List<Path> models = new ArrayList<>();
    for (String heap : List.of("160m", "4g")) {
      Path model = days.resolve(heap + ".biomil");
      List<String> command =
          Processes.command(List.of("env", "JAVA_OPTS=-Xmx" + heap), LAUNCHER.toArray());
      Object[] arguments = {
        "train",
        "--model",
        "lpanet",
        "--data",
        days.resolve("manifest.csv"),
        "--out",
        model,
        "--set",
        "epochs=1",
        "--set",
        "ensemble=1",
        "--threads",
        bench.threads()
      };
      timeOnce("heap of " + heap, () -> Processes.run(Processes.command(command, arguments), 1));
      models.add(model);
    }
    if (Files.mismatch(models.get(0), models.get(1)) >= 0) {
      throw new IllegalStateException("streaming from disk changed the model");
    }
  }

  private static void timeOnce(String name, Supplier<Processes.Result> command) {
    long start = System.nanoTime();
    double megabytes = command.get().peakMegabytes();
    MarkdownTable.row(
        name,
        MarkdownTable.number((System.nanoTime() - start) / 1e9, 1),
        MarkdownTable.number(megabytes, 0));
  }

  private Processes.Result train(int subjects, Path model, int epochs) {
    return biomil(
        "train",
        "--model",
        "lpanet",
        "--data",
        bench.ecgManifest(subjects),
        "--out",
        model,
        "--set",
        "epochs=" + epochs,
        "--set",
        "batch-size=32",
        "--threads",
        bench.threads());
  }

  private String repeat(Object... arguments) {
    return Timing.of(() -> biomil(arguments), Double.MIN_VALUE, bench.seconds()).milliseconds();
  }

  private static Processes.Result biomil(Object... arguments) {
    return Processes.run(Processes.command(LAUNCHER, arguments), 1);
  }
}
