package org.biomil.benchmarks.speed;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.benchmarks.Benchmarks;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.ReadOptions;
import org.biomil.training.CrossValidation;
import org.biomil.training.Trainer;
import org.biomil.training.internal.Recipe;

/** Ten-fold cross-validation of {@code mil} with gated attention on MUSK1, here and in PyTorch. */
final class MilRace {
  private static final int FOLDS = 10;

  /** The JIT compiler gets little time beside two busy threads. The first run is shown as well. */
  private static final double WARM_UP_SECONDS = 8;

  /** Spelt out, so that the peer can follow the same recipe whatever the defaults become. */
  private static final Map<String, String> SETTINGS =
      Map.ofEntries(
          Map.entry("aggregation", "gated-attention:size=64"),
          Map.entry("level", "embeddings"),
          Map.entry("hidden", "128"),
          Map.entry("dropout", "0.3"),
          Map.entry("feature-dropout", "0"),
          Map.entry("noise", "0"),
          Map.entry("ensemble", "1"),
          Map.entry("epochs", "40"),
          Map.entry("batch-size", "16"),
          Map.entry("learning-rate", "0.001"),
          Map.entry("decay", "constant"),
          Map.entry("weight-decay", "0"));

  private MilRace() {}

  static void run(Bench bench) throws IOException {
    Path table = Benchmarks.data("mil/musk1.csv");
    Dataset data = Datasets.read(table, ReadOptions.none().withColumns(List.of("label", "bag")));
    Case subject =
        Workload.prepare(Recipe.of("mil").setAll(SETTINGS), data, bench.folder().resolve("mil"));
    subject.put(Contender.BIOMIL.name(), Heap.copy(Worker.infer(subject.graph(), subject.batch())));
    new ObjectMapper().writeValue(subject.folder().resolve("settings.json").toFile(), SETTINGS);

    double[] accuracy = new double[1];
    Runnable job = () -> accuracy[0] = accuracy(data);
    double cold = Timing.once(job);
    Timing.of(job, 0, WARM_UP_SECONDS);
    List<String> command =
        Processes.command(
            List.of(bench.python(), "benchmarks/python/torch_mil.py"),
            subject.folder(),
            table,
            FOLDS,
            bench.threads());
    List<Timing> ourRounds = new ArrayList<>();
    List<Processes.Result> peer = new ArrayList<>();
    for (int round = 0; round < bench.rounds(); round++) {
      ourRounds.add(Timing.of(job, 0, bench.seconds()));
      peer.add(Processes.run(command, 1));
    }
    Timing ours = Timing.pooled(ourRounds);
    Timing theirs = Race.timing(peer, "seconds");

    MarkdownTable.header(
        "`mil`, gated attention, MUSK1, " + FOLDS + " folds",
        "ms, median (quartiles)",
        "Times biomil's",
        "Accuracy",
        "Outputs differ by");
    MarkdownTable.row(
        "biomil", ours.milliseconds(), "1.0", MarkdownTable.number(accuracy[0], 2), "");
    MarkdownTable.row(
        "biomil, first run",
        MarkdownTable.number(1000 * cold, 0),
        MarkdownTable.number(cold / ours.median(), 1),
        "",
        "");
    MarkdownTable.row(
        "PyTorch",
        theirs.milliseconds(),
        MarkdownTable.number(theirs.median() / ours.median(), 1),
        peer.get(0).value("accuracy"),
        Race.agreement(subject, Contender.PYTORCH));
  }

  private static double accuracy(Dataset data) {
    Trainer trainer = Trainer.of("mil");
    for (Map.Entry<String, String> setting : SETTINGS.entrySet()) {
      trainer = trainer.set(setting.getKey(), setting.getValue());
    }
    return CrossValidation.folds(FOLDS)
        .compare(data, trainer)
        .results()
        .get(0)
        .metrics()
        .getOrDefault("accuracy", Double.NaN);
  }
}
