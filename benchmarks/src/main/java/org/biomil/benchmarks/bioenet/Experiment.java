package org.biomil.benchmarks.bioenet;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.biomil.benchmarks.Table;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.internal.Suggestions;
import org.biomil.inference.Model;
import org.biomil.training.Evaluation;
import org.biomil.training.Trainer;
import picocli.CommandLine.Option;

/** Trains the same network with each loss on the same data, and prints a row for each. */
final class Experiment {
  private static final Map<String, Map<String, String>> METHODS = new LinkedHashMap<>();

  static {
    METHODS.put("default", Map.of());
    for (String loss : List.of("l1", "l2", "immediate-threshold", "all-threshold")) {
      METHODS.put(loss, Map.of("loss", loss));
    }
    METHODS.put("steep-threshold", Map.of("loss", "all-threshold", "steepness", "32"));
    METHODS.put("without-matching", Map.of("match-quantiles", "false"));
    METHODS.put("without-slack", Map.of("alpha", "0"));
    METHODS.put("without-mmd", Map.of("mmd-weight", "0"));
    METHODS.put("without-kurtosis", Map.of("kurtosis-weight", "0"));
    METHODS.put(
        "paper-losses",
        Map.of(
            "alpha",
            "0.2",
            "beta",
            "0.1",
            "mmd-weight",
            "1",
            "mmd-per-grade",
            "false",
            "kurtosis-weight",
            "0.01",
            "kurtosis-floor",
            "0",
            "match-quantiles",
            "false"));
  }

  @Option(names = "--seeds", description = "Runs of each method (default: 3).")
  private int seeds = 3;

  @Option(
      names = "--first-seed",
      description = "The seed of the first run's data and weights (default: 1).")
  private long firstSeed = 1;

  @Option(names = "--methods", split = ",", description = "The rows to run (default: all).")
  private List<String> methods = List.of();

  @Option(names = "--set", description = "A setting for every method.")
  private Map<String, String> settings = Map.of();

  /** Coarsely labelled training data, and test data labelled with what is to be estimated. */
  record Task(Dataset training, Dataset test) {}

  /** Prints a table of {@code metrics}, with mean and spread over the seeds. */
  void run(String title, List<String> metrics, LongFunction<Task> taskOfSeed) {
    List<Task> tasks = LongStream.range(firstSeed, firstSeed + seeds).mapToObj(taskOfSeed).toList();
    List<String> columns = new ArrayList<>(metrics);
    columns.add("training seconds");
    List<String> header = new ArrayList<>(List.of(title));
    header.addAll(columns);
    Table.header(header.toArray(String[]::new));
    for (String method : methods.isEmpty() ? METHODS.keySet() : methods) {
      List<Map<String, Double>> runs = new ArrayList<>();
      for (int run = 0; run < seeds; run++) {
        runs.add(train(method, tasks.get(run), firstSeed + run));
      }
      print(method, columns, runs);
    }
    print("mean of the labels", columns, tasks.stream().map(Experiment::predictTheMean).toList());
  }

  static double label(Bag bag) {
    return Double.parseDouble(bag.label().orElseThrow());
  }

  private Map<String, Double> train(String method, Task task, long seed) {
    Map<String, String> own = METHODS.get(method);
    if (own == null) {
      throw Suggestions.unknown("method", method, List.copyOf(METHODS.keySet()));
    }
    Trainer trainer = Trainer.of("bioenet").seed(seed);
    for (Map<String, String> changes : List.of(settings, own)) {
      for (Map.Entry<String, String> change : changes.entrySet()) {
        trainer = trainer.set(change.getKey(), change.getValue());
      }
    }
    long start = System.nanoTime();
    try (Model model = trainer.train(task.training())) {
      double seconds = (System.nanoTime() - start) / 1e9;
      Map<String, Double> figures =
          new LinkedHashMap<>(Evaluation.of(model, task.test()).metrics());
      figures.put("training seconds", seconds);
      return figures;
    }
  }

  private static Map<String, Double> predictTheMean(Task task) {
    double mean =
        task.training().bags().stream().mapToDouble(Experiment::label).average().orElseThrow();
    List<Double> errors =
        task.test().bags().stream().map(bag -> Math.abs(label(bag) - mean)).toList();
    return Map.of(
        "mae",
        errors.stream().mapToDouble(e -> e).sum() / errors.size(),
        "rmse",
        Math.sqrt(errors.stream().mapToDouble(e -> e * e).sum() / errors.size()));
  }

  private static void print(String method, List<String> columns, List<Map<String, Double>> runs) {
    List<String> cells = new ArrayList<>(List.of(method));
    for (String column : columns) {
      double[] values =
          runs.stream().mapToDouble(run -> run.getOrDefault(column, Double.NaN)).toArray();
      int decimals = column.equals("inversions") ? 4 : 2;
      cells.add(Double.isNaN(values[0]) ? "" : Table.spread(values, decimals));
    }
    Table.row(cells.toArray());
  }
}
