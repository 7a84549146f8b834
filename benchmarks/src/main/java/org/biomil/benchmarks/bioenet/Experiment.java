package org.biomil.benchmarks.bioenet;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.training.internal.Recipe;
import picocli.CommandLine.Option;

/**
 * Trains the same network with each loss on the same data, and prints a row for each without and
 * with quantile matching.
 */
final class Experiment {
  private static final String DEFAULT = "default";

  @Option(names = "--model", description = "The preset (default: bioenet).")
  private String model = "bioenet";

  @Option(names = "--seeds", description = "Runs of each method (default: 3).")
  private int seeds = 3;

  @Option(
      names = "--first-seed",
      description = "The seed of the first run's data and weights (default: 1).")
  private long firstSeed = 1;

  @Option(
      names = "--methods",
      split = ",",
      description =
          "The rows: default, or losses and settings joined by +, such as l1+epochs=9 (default: the"
              + " default and the four baseline losses).")
  private List<String> methods =
      List.of(DEFAULT, "l1", "l2", "immediate-threshold", "all-threshold");

  @Option(names = "--set", description = "A setting for every method.")
  private Map<String, String> settings = Map.of();

  private List<String> columns = List.of();

  /** Coarsely labelled training data, and test data labelled with what is to be estimated. */
  record Task(Dataset training, Dataset test) {}

  /**
   * Prints a table of {@code metrics}, with mean and spread over the seeds; returns their tasks.
   */
  List<Task> run(String title, List<String> metrics, LongFunction<Task> taskOfSeed) {
    List<Task> tasks =
        IntStream.range(0, seeds).mapToObj(s -> taskOfSeed.apply(firstSeed + s)).toList();
    List<BioeNetRuns> runs =
        IntStream.range(0, seeds)
            .mapToObj(s -> new BioeNetRuns(tasks.get(s), firstSeed + s))
            .toList();
    columns = metrics;
    List<String> header = new ArrayList<>(List.of(title, "matching"));
    header.addAll(columns);
    MarkdownTable.header(header.toArray(String[]::new));
    for (String method : methods) {
      boolean restores =
          List.of("auto", "restoration").contains(recipe(method).settings().get("loss"));
      for (String matching : List.of("false", restores ? "auto" : "true")) {
        Recipe recipe = recipe(method).set(BioeNetRuns.MATCHING, matching);
        print(method, matching, runs.stream().map(run -> run.metrics(recipe)).toList());
      }
    }
    print("mean of the labels", "", tasks.stream().map(Experiment::predictTheMean).toList());
    System.out.printf(
        "(%d training and %d test bags)%n",
        tasks.get(0).training().bags().size(), tasks.get(0).test().bags().size());
    return tasks;
  }

  /** Adds to the last table the errors of an estimate that needs no training. */
  void reference(String name, List<Task> tasks, ToDoubleFunction<Bag> estimate) {
    print(name, "", tasks.stream().map(task -> errors(task, estimate)).toList());
  }

  static double label(Bag bag) {
    return Double.parseDouble(bag.label().orElseThrow());
  }

  private Recipe recipe(String method) {
    Recipe recipe = Recipe.of(model).setAll(settings);
    for (String change : method.split("\\+", -1)) {
      String[] parts = change.split("=", 2);
      if (parts.length == 2) {
        recipe = recipe.set(parts[0], parts[1]);
      } else if (!change.equals(DEFAULT)) {
        recipe = recipe.set("loss", change);
      }
    }
    return recipe;
  }

  private static Map<String, Double> predictTheMean(Task task) {
    double mean =
        task.training().bags().stream().mapToDouble(Experiment::label).average().orElseThrow();
    return errors(task, bag -> mean);
  }

  private static Map<String, Double> errors(Task task, ToDoubleFunction<Bag> estimate) {
    double[] errors =
        task.test().bags().stream()
            .mapToDouble(bag -> Math.abs(label(bag) - estimate.applyAsDouble(bag)))
            .toArray();
    return Map.of(
        "mae", StatUtils.mean(errors), "rmse", Math.sqrt(StatUtils.sumSq(errors) / errors.length));
  }

  private void print(String method, String matching, List<Map<String, Double>> runs) {
    List<String> cells = new ArrayList<>(List.of(method, matching));
    for (String column : columns) {
      double[] values =
          runs.stream().mapToDouble(run -> run.getOrDefault(column, Double.NaN)).toArray();
      int decimals = column.equals("inversions") ? 4 : 2;
      cells.add(Double.isNaN(values[0]) ? "" : MarkdownTable.spread(values, decimals));
    }
    MarkdownTable.row(cells.toArray());
  }
}
