package org.biomil.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.biomil.data.Dataset;
import org.biomil.inference.Model;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.ModelSummary;
import org.biomil.training.Cluster;
import org.biomil.training.Report;
import org.biomil.training.Trainer;
import org.biomil.training.internal.TrialFits;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "train",
    description = "Fit a model to labelled data and save it.",
    footer = {
      "  biomil train --model lpanet --data strips.csv --channels MLII --out pvc.biomil",
      "  biomil train --init pvc.biomil --data patient.csv --out patient.biomil"
    })
@SuppressWarnings("NullAway.Init")
final class TrainCommand extends Action {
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
  @Writes(also = ".checkpoint")
  private Path out;

  @Option(
      names = "--resume",
      description = "Go on from MODEL.checkpoint, which an interrupted run leaves.")
  private boolean resume;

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
    trainer = trainer.seed(seed(trainer.seed()));
    Dataset bags = reading.read(data);
    try (Cluster cluster = spark.connect();
        Model trained = trainAndSave(trainer.on(cluster), bags, out, resume, console)) {
      Map<String, Object> result = new LinkedHashMap<>();
      result.put("model", trained.name());
      result.put("bags", bags.size());
      result.putAll(ModelSummary.decision(FittedModel.of(trained)));
      result.put("saved", out.toString());
      result.putAll(ModelSummary.heldOut(FittedModel.of(trained)));
      if (!console.json()) {
        // The trainer has just logged them.
        result.remove("warnings");
      }
      console.result(result);
      report.write(() -> Report.ofModel(trained), console);
    }
  }

  /**
   * Trains behind a progress bar, with a checkpoint beside {@code out} until the model is saved.
   */
  static Model trainAndSave(
      Trainer trainer, Dataset bags, Path out, boolean resume, Console console) {
    Path checkpoint = Path.of(out + ".checkpoint");
    try (ProgressDisplay progress = new ProgressDisplay(console)) {
      Model model =
          (resume ? trainer.resume(checkpoint) : trainer.checkpoint(checkpoint))
              .listener(TrialFits.REQUEST)
              .listener(progress)
              .train(bags);
      model.save(out);
      Files.deleteIfExists(checkpoint);
      return model;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
