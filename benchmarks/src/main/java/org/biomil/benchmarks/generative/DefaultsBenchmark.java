package org.biomil.benchmarks.generative;

import java.util.List;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.training.Comparison;
import org.biomil.training.CrossValidation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The default presets on the classic sets. */
@Command(
    name = "generative-defaults",
    description =
        "Default bif, fib and nddf on the classic sets, by repeated 5-fold cross-validation.")
public final class DefaultsBenchmark implements Benchmark {
  @Option(names = "--sets", split = ",", description = "Default: ${DEFAULT-VALUE}.")
  private List<String> sets = List.of("musk1", "musk2-zscored", "elephant", "fox", "tiger");

  @Option(names = "--models", split = ",", description = "Default: ${DEFAULT-VALUE}.")
  private List<String> models = List.of("bif", "fib", "nddf");

  @Option(names = "--repeats", description = "Default: ${DEFAULT-VALUE}.")
  private int repeats = 2;

  @Override
  public Integer call() {
    MarkdownTable.header("Data", "Model", "Accuracy", "AUC", "Calibration error");
    for (String set : sets) {
      for (String model : models) {
        Comparison.Result result =
            CrossValidation.folds(5)
                .repeats(repeats)
                .compare(GenerativeRuns.classic(set), GenerativeRuns.trainer(model))
                .results()
                .get(0);
        MarkdownTable.row(
            set,
            "`" + model + "`",
            cell(result, "accuracy"),
            cell(result, "auc"),
            cell(result, "calibration_error"));
      }
    }
    return 0;
  }

  private static String cell(Comparison.Result result, String metric) {
    return MarkdownTable.number(result.metrics().getOrDefault(metric, Double.NaN), 3)
        + " +/- "
        + MarkdownTable.number(result.spread().getOrDefault(metric, Double.NaN), 3);
  }
}
