package org.biomil.benchmarks.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.data.Datasets;
import org.biomil.data.Recordings;
import org.biomil.data.simulate.EcgSimulator;
import org.biomil.inference.Model;
import org.biomil.training.Trainer;

/**
 * How fast a trained default {@code lpanet} answers, on simulated ECG.
 *
 * @param share of the hours and epochs; below 1 for a trial run
 */
record ServingRuns(Bench bench, Launcher biomil, double share) {
  private static final int RATE = 360;
  private static final int STRIPS = 190;
  private static final int REPEATS = 3;

  void holter() throws IOException {
    Path folder = bench.folder().resolve("day");
    EcgSimulator.defaults().subjects(2).seconds(86_400 * share).seed(2).write(folder);
    Path events = folder.resolve("events.csv");
    List<?> command =
        List.of(
            "predict",
            model(),
            folder.resolve("ecg001.hea"),
            "--out=" + folder.resolve("out.csv"),
            "--events=" + events,
            "--episodes=" + folder.resolve("episodes.csv"));
    Processes.Result run = biomil.median(repeats(), command);
    Launcher.row(
        "HOLTER",
        "%.1f simulated hours at %d Hz to events and episodes".formatted(24 * share, RATE),
        run,
        Files.readAllLines(events).size() - 1 + " events");
  }

  void coldStart() {
    Path strip = bench.folder().resolve("strip");
    EcgSimulator.defaults().subjects(2).seconds(10).write(strip);
    List<?> command =
        List.of("predict", model(), strip.resolve("ecg001.hea"), "--out", strip.resolve("o.csv"));
    Launcher.row("COLD_START", "`predict`, one strip", biomil.median(repeats(), command), "");
  }

  /** Calls with one 10 s strip each, in this JVM once it is warm. */
  void threads() {
    Path file = model();
    double[] signal =
        Recordings.open(manifest().resolveSibling("ecg001.hea")).read(0, 0, RATE * (STRIPS + 10));
    try (Model model = Model.load(file)) {
      int callers = bench.threads();
      callsPerSecond(model, signal, callers, 5 * bench.seconds());
      double alone = 0;
      double together = 0;
      for (int turn = 0; turn < REPEATS; turn++) {
        alone += callsPerSecond(model, signal, 1, bench.seconds() / 2) / REPEATS;
        together += callsPerSecond(model, signal, callers, bench.seconds() / 2) / REPEATS;
      }
      MarkdownTable.row(
          "THREADS",
          "one loaded model, 10 s strips, " + callers + " threads against one",
          "%.0f against %.0f calls a second".formatted(together, alone),
          "",
          "",
          MarkdownTable.number(together / alone, 1),
          "");
    }
  }

  private static double callsPerSecond(Model model, double[] signal, int callers, double seconds) {
    List<CompletableFuture<Double>> rates =
        IntStream.range(0, callers)
            .mapToObj(
                c ->
                    CompletableFuture.supplyAsync(
                        () -> call(model, signal, seconds), task -> new Thread(task).start()))
            .toList();
    return rates.stream().mapToDouble(CompletableFuture::join).sum();
  }

  private static double call(Model model, double[] signal, double seconds) {
    long start = System.nanoTime();
    int calls = 0;
    do {
      int from = calls++ % STRIPS * RATE;
      model.predict(RATE, Arrays.copyOfRange(signal, from, from + 10 * RATE));
    } while (System.nanoTime() - start < seconds * 1e9);
    return calls * 1e9 / (double) (System.nanoTime() - start);
  }

  private Path model() {
    Path file = bench.folder().resolve("served.biomil");
    if (!Files.exists(file)) {
      Trainer trainer = Trainer.of("lpanet").set("epochs", Math.max(1, Math.round(8 * share)));
      try (Model model = trainer.train(Datasets.read(manifest()))) {
        model.save(file);
      }
    }
    return file;
  }

  private Path manifest() {
    return bench.ecgManifest((int) Math.max(6, Bench.ECG_SUBJECTS * share));
  }

  private int repeats() {
    return share < 1 ? 1 : REPEATS;
  }
}
