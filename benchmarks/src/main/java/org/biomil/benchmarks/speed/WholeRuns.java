package org.biomil.benchmarks.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.biomil.benchmarks.Table;
import org.biomil.data.simulate.EcgSimulator;

/** Times whole commands as a user starts them, through the launcher. */
record WholeRuns(Bench bench) {
  private static final List<String> LAUNCHER = List.of("sh", "biomil");

  void coldStart() throws IOException {
    Path strips = bench.folder().resolve("strips");
    EcgSimulator.defaults().subjects(2).seconds(10).write(strips);
    Path model = bench.folder().resolve("cold.biomil");
    train(Bench.ECG_SUBJECTS, model, 1);
    Table.header("Cold start", "ms, median (quartiles)");
    Table.row("`biomil --help`", repeat("--help"));
    Table.row(
        "`biomil predict`, default `lpanet`, one strip",
        repeat("predict", model, strips.resolve("ecg001.hea"), "--out", strips.resolve("out.csv")));
  }

  /** The same number of epochs on the usual amount of data and on ten times as much. */
  void size() throws IOException {
    biomil("--version"); // Leaves any building out of the figures.
    Table.header("`biomil train`, default `lpanet`, 5 epochs", "Seconds", "Peak MB");
    for (int subjects : new int[] {Bench.ECG_SUBJECTS, 10 * Bench.ECG_SUBJECTS}) {
      int strips = Files.readAllLines(bench.ecgManifest(subjects)).size() - 1;
      Processes.Result[] result = new Processes.Result[1];
      double seconds =
          Timing.once(() -> result[0] = train(subjects, bench.folder().resolve("size.biomil"), 5));
      Table.row(
          strips + " strips", Table.number(seconds, 1), Table.number(result[0].peakMegabytes(), 0));
    }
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
