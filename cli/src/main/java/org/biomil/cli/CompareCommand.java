package org.biomil.cli;

import java.nio.file.Path;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.data.Features;
import org.biomil.data.internal.table.CsvWriter;
import org.biomil.training.Cluster;
import org.biomil.training.Comparison;
import org.biomil.training.CrossValidation;
import org.biomil.training.FeatureStability;
import org.biomil.training.Report;
import org.biomil.training.Trainer;
import org.jspecify.annotations.Nullable;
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

  @Option(
      names = "--model",
      paramLabel = "NAME[:PRESET]",
      completionCandidates = ModelNames.class,
      description = "A model, with any settings of its own after spaces; give several.")
  private List<String> models = List.of();

  @Option(
      names = "--init",
      paramLabel = "MODEL",
      description = "Also compare this trained model, fine-tuned in each fold.")
  @Reads
  private @Nullable Path init;

  @Option(
      names = "--data",
      required = true,
      paramLabel = "FILE",
      description = "A manifest or a bag table.")
  @Reads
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

  @Option(
      names = "--round-robin",
      description = "Deal each class's subjects to the folds in file order, not at random.")
  private boolean roundRobin;

  @Option(
      names = "--stability",
      paramLabel = "FILE",
      description = "Write how steady each feature is over the folds, as CSV.")
  @Writes
  private @Nullable Path stability;

  @Mixin private SearchOptions searching;
  @Mixin private SettingsOptions settings;
  @Mixin private ReportOption report;
  @Mixin private DataOptions reading;
  @Mixin private SparkOption spark;

  @Override
  boolean runsModels() {
    return true;
  }

  @Override
  void run(Console console) {
    Trainer[] trainers =
        settings.trainers(models, init).stream()
            .map(trainer -> trainer.channels(reading.channels()).seed(seed(trainer.seed())))
            .toArray(Trainer[]::new);
    CrossValidation plan = plan().repeats(repeats).seed(trainers[0].seed());
    plan = searching.given() ? plan.tuning(searching.search()) : plan;
    Dataset bags = reading.read(data);
    if (stability != null && !(bags.bags().get(0).content() instanceof Features)) {
      throw new BadInputException(data, "--stability needs a table of features, found signals");
    }
    Comparison comparison;
    try (Cluster cluster = spark.connect();
        ProgressDisplay progress = new ProgressDisplay(console)) {
      comparison = plan.on(cluster).listener(progress).compare(bags, trainers);
    }
    ComparisonPrinter tables = new ComparisonPrinter(comparison, repeats);
    console.result(tables.json(), () -> tables.print(console));
    report.write(() -> Report.ofComparison(comparison), console);
    if (stability != null) {
      writeStability(comparison, trainers[0], stability);
    }
  }

  private CrossValidation plan() {
    if (folds.equalsIgnoreCase("loo")) {
      return CrossValidation.leaveOneOut();
    }
    if (!folds.matches("\\d{1,9}")) {
      throw new BadInputException("--folds: expected a number or loo, found '" + folds + "'");
    }
    int count = Integer.parseInt(folds);
    return roundRobin ? CrossValidation.roundRobin(count) : CrossValidation.folds(count);
  }

  private static void writeStability(Comparison comparison, Trainer first, Path file) {
    String[] log = first.settings().getOrDefault("log", "auto").strip().split("\\s*,\\s*", -1);
    List<FeatureStability> rows = comparison.featureStability(log);
    CsvWriter.write(
        file,
        List.of(
            "feature", "log", "label", "mean", "deviation_of_mean", "mean_deviation", "psi", "t"),
        csv ->
            rows.forEach(
                row ->
                    csv.row(
                        row.feature(),
                        row.log(),
                        row.label(),
                        (float) row.mean(),
                        (float) row.deviationOfMean(),
                        (float) row.meanDeviation(),
                        (float) row.psi(),
                        (float) row.t())));
  }
}
