package org.biomil.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.biomil.data.Dataset;
import org.biomil.training.Cluster;
import org.biomil.training.Report;
import org.biomil.training.Search;
import org.biomil.training.Trainer;
import org.biomil.training.Tuning;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "tune",
    description = {
      "Search for better settings, then fit and save the best.",
      "Also writes MODEL.trials.csv, the best settings as MODEL.yaml, and MODEL.search, with which"
          + " the same command goes on after an interruption."
    },
    footer = "  biomil tune --model mil --data bags.csv --trials 30 --out best.biomil")
@SuppressWarnings("NullAway.Init")
final class TuneCommand extends Action {
  @Option(
      names = "--model",
      paramLabel = "NAME[:PRESET]",
      completionCandidates = ModelNames.class,
      description = "The model; 'biomil models' lists them.")
  private @Nullable String model;

  @Option(
      names = "--init",
      paramLabel = "MODEL",
      description = "Fine-tune this trained model; with --set freeze-encoder=true, only its head.")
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
      names = "--out",
      required = true,
      paramLabel = "MODEL",
      description = "The model file to write.")
  @Writes(also = {".checkpoint", ".search", ".trials.csv", ".yaml"})
  private Path out;

  @Option(
      names = "--folds",
      paramLabel = "N",
      description = "Folds of subjects that score each trial (default: 3).")
  private int folds = 3;

  @Option(names = "--resume", description = "Also let the final fit go on from MODEL.checkpoint.")
  private boolean resume;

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
    Trainer trainer = settings.trainer(model, init).channels(reading.channels());
    Path table = Path.of(out + ".trials.csv");
    Path config = Path.of(out + ".yaml");
    Search search = searching.search().folds(folds).journal(Path.of(out + ".search"));
    Dataset bags = reading.read(data);
    Tuning tuning;
    try (Cluster cluster = spark.connect()) {
      try (ProgressDisplay progress = new ProgressDisplay(console)) {
        tuning =
            search.on(cluster).listener(progress).run(trainer.seed(seed(trainer.seed())), bags);
      }
      tuning.writeTrials(table);
      tuning.writeConfig(config);
      TrainCommand.trainAndSave(tuning.best().on(cluster), bags, out, resume, console).close();
    }
    Map<String, Object> result = new LinkedHashMap<>();
    result.put("trials", tuning.trials().stream().map(trial -> row(tuning, trial)).toList());
    result.put("best", row(tuning, tuning.bestTrial()));
    result.put("table", table.toString());
    result.put("config", config.toString());
    result.put("saved", out.toString());
    console.result(result);
    report.write(() -> Report.ofTuning(tuning), console);
  }

  private static Map<String, Object> row(Tuning tuning, Tuning.Trial trial) {
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("trial", trial.number());
    trial.score().ifPresent(score -> row.put(tuning.metric(), score));
    row.putAll(trial.settings());
    trial.failure().ifPresent(failure -> row.put("error", failure));
    return row;
  }
}
