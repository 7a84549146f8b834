package org.biomil.benchmarks.mil;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.Benchmarks;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.ReadOptions;
import org.biomil.training.CrossValidation;
import org.biomil.training.Trainer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Repeated 10-fold cross-validation of one recipe on five sets. */
@Command(name = "mil", description = "Accuracy of mil on MUSK1, MUSK2, Fox, Tiger and Elephant.")
public final class MilAccuracy implements Benchmark {
  private static final List<String> SETS =
      List.of("musk1", "musk2-zscored", "fox", "tiger", "elephant");

  @Option(names = "--repeats", description = "Repeats, each with its own folds (default: 5).")
  private int repeats = 5;

  @Option(names = "--seed", description = "Seed of the first repeat (default: 1).")
  private long seed = 1;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Changes a setting.")
  private Map<String, String> settings = new LinkedHashMap<>();

  static Dataset read(String set) {
    return Datasets.read(
        Benchmarks.data("mil/" + set + ".csv"),
        ReadOptions.none().withColumns(List.of("label", "bag")));
  }

  @Override
  public Integer call() {
    Trainer trainer = Trainer.of("mil");
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      trainer = trainer.set(setting.getKey(), setting.getValue());
    }
    double[] meanAccuracy = new double[repeats];
    double[] meanArea = new double[repeats];
    MarkdownTable.header("Set", "Accuracy", "ROC area");
    for (String set : SETS) {
      Dataset data = read(set);
      double[] accuracy = new double[repeats];
      double[] area = new double[repeats];
      for (int r = 0; r < repeats; r++) {
        Map<String, Double> metrics =
            CrossValidation.folds(10)
                .seed(seed + r)
                .compare(data, trainer.seed(seed + r))
                .results()
                .get(0)
                .metrics();
        accuracy[r] = metrics.getOrDefault("accuracy", Double.NaN);
        area[r] = metrics.getOrDefault("auc", Double.NaN);
        meanAccuracy[r] += accuracy[r] / SETS.size();
        meanArea[r] += area[r] / SETS.size();
      }
      MarkdownTable.row(set, MarkdownTable.spread(accuracy, 3), MarkdownTable.spread(area, 3));
    }
    MarkdownTable.row(
        "mean", MarkdownTable.spread(meanAccuracy, 3), MarkdownTable.spread(meanArea, 3));
    return 0;
  }
}
