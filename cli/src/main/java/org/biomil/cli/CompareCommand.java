package org.biomil.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.training.Comparison;
import org.biomil.training.CrossValidation;
import org.biomil.training.Trainer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "compare",
    description = {
      "Cross-validate several models on the same folds of subjects.",
      "With --trials or --space, each model is tuned inside every fold."
    },
    footer = {
      "  biomil compare --model mil --model bif --data muscles.csv --folds 10",
      "  biomil compare --model mil --model 'mil aggregation=max' --data muscles.csv"
    })
@SuppressWarnings("NullAway.Init")
final class CompareCommand extends Action {
  private static final int SHOWN_METRICS = 5;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "NAME[:PRESET]",
      completionCandidates = ModelNames.class,
      description = "A model, with any settings of its own after spaces; give several.")
  private List<String> models;

  @Option(
      names = "--data",
      required = true,
      paramLabel = "FILE",
      description = "A manifest or a bag table.")
  private Path data;

  @Option(
      names = "--folds",
      paramLabel = "N|loo",
      description = "Number of folds, or loo to leave one subject out (default: 5).")
  private String folds = "5";

  @Option(
      names = "--repeats",
      paramLabel = "N",
      description = "Repeats with new folds and seeds (default: 1).")
  private int repeats = 1;

  @Mixin private SearchOptions searching;
  @Mixin private SettingsOptions settings;
  @Mixin private DataOptions reading;

  @Override
  void run(Console console) {
    Trainer[] trainers =
        settings.trainers(models).stream()
            .map(trainer -> trainer.channels(reading.channels()).seed(seed(trainer.seed())))
            .toArray(Trainer[]::new);
    CrossValidation plan = plan().repeats(repeats).seed(trainers[0].seed());
    plan = searching.given() ? plan.tuning(searching.search()) : plan;
    Dataset bags = reading.read(data);
    Comparison comparison;
    try (ProgressDisplay progress = new ProgressDisplay(console)) {
      comparison = plan.listener(progress).compare(bags, trainers);
    }
    console.result(json(comparison), () -> print(comparison, console));
  }

  private CrossValidation plan() {
    if (folds.equalsIgnoreCase("loo")) {
      return CrossValidation.leaveOneOut();
    }
    if (!folds.matches("\\d{1,9}")) {
      throw new BadInputException("--folds: expected a number or loo, found '" + folds + "'");
    }
    return CrossValidation.folds(Integer.parseInt(folds));
  }

  private Map<String, Object> json(Comparison comparison) {
    List<Map<String, Object>> results = new ArrayList<>();
    for (Comparison.Result result : comparison.results()) {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("model", result.model());
      json.put("metrics", result.metrics());
      json.put("spread", result.spread());
      results.add(json);
    }
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("results", results);
    json.put("spread_over", spreadOver());
    return json;
  }

  private void print(Comparison comparison, Console console) {
    List<String> names =
        comparison.results().stream()
            .flatMap(result -> result.metrics().keySet().stream().limit(SHOWN_METRICS))
            .distinct()
            .toList();
    List<List<String>> rows = new ArrayList<>();
    rows.add(new ArrayList<>(List.of("model")));
    rows.get(0).addAll(names);
    for (Comparison.Result result : comparison.results()) {
      Map<String, Double> metrics = result.metrics();
      Map<String, Double> spread = result.spread();
      List<String> row = new ArrayList<>(List.of(result.model()));
      for (String name : names) {
        String mean = metrics.containsKey(name) ? Console.figure(metrics.get(name)) : "";
        row.add(
            spread.containsKey(name) ? mean + " +/- " + Console.figure(spread.get(name)) : mean);
      }
      rows.add(row);
    }
    console.table(rows);
    console.out().println("+/- is the standard deviation over " + spreadOver() + ".");
  }

  private String spreadOver() {
    return repeats > 1 ? "repeats" : "folds";
  }
}
