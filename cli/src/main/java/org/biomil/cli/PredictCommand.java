package org.biomil.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.inference.Predictions;
import org.biomil.inference.internal.Embeddings;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.ScoredBag;
import org.biomil.networks.internal.Target;
import org.biomil.training.Cluster;
import org.biomil.training.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "predict",
    description = "Apply a model to a data set or to whole recordings.",
    footer = "  biomil predict pvc.biomil holter.edf --out answer.csv --events beats.csv")
@SuppressWarnings("NullAway.Init")
final class PredictCommand extends Action {
  @Parameters(index = "0", paramLabel = "MODEL", description = "A model file.")
  @Reads
  private Path model;

  @Parameters(
      index = "1..*",
      paramLabel = "RECORDING",
      description = "Recordings, each taken as one bag.")
  @Reads
  private List<Path> recordings = List.of();

  @Option(names = "--data", paramLabel = "FILE", description = "A manifest or a bag table.")
  @Reads
  private @Nullable Path data;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "X.csv",
      description = "Where to write one row per bag.")
  @Writes
  private Path out;

  @Option(
      names = "--instances",
      paramLabel = "X.csv",
      description = "Also write one row per crop or feature vector.")
  @Writes
  private @Nullable Path instances;

  @Option(
      names = "--events",
      paramLabel = "X.csv",
      description = "Also write the time of each detection.")
  @Writes
  private @Nullable Path events;

  @Option(
      names = "--episodes",
      paramLabel = "X.csv",
      description = "Also write the start and end of each stretch of a class.")
  @Writes
  private @Nullable Path episodes;

  @Option(
      names = "--heart-rate",
      paramLabel = "X.csv",
      description = "Also write beat-to-beat and one-minute heart rates.")
  @Writes
  private @Nullable Path heartRate;

  @Option(
      names = "--embeddings",
      paramLabel = "X.csv",
      description = "Also write a neural model's embedding of each instance.")
  @Writes
  private @Nullable Path embeddings;

  @Option(
      names = "--bag-embeddings",
      paramLabel = "X.csv",
      description = "Also write the mean of those in each bag.")
  @Writes
  private @Nullable Path bagEmbeddings;

  @Mixin private ReportOption report;
  @Mixin private DataOptions reading;
  @Mixin private SparkOption spark;

  @Override
  boolean runsModels() {
    return true;
  }

  @Override
  void run(Console console) {
    if ((data == null) == recordings.isEmpty()) {
      throw new BadInputException("give either --data FILE or one or more recordings");
    }
    Dataset bags =
        data == null
            ? Datasets.ofRecordings(recordings, reading.readOptions())
            : reading.read(data);
    try (Model loaded = Model.load(model)) {
      if (heartRate != null
          && !(FittedModel.of(loaded).description().target() instanceof Target.Beats)) {
        throw new BadInputException(
            model,
            "finds no heartbeats; --heart-rate needs a model such as dl-fumi, trained on a signal");
      }
      if (events != null && loaded.channels().isEmpty()) {
        throw new BadInputException(
            model, "reads feature vectors, which have no times; use --instances, not --events");
      }
      if (episodes != null && (loaded.channels().isEmpty() || loaded.classes().isEmpty())) {
        throw new BadInputException(
            model, "finds no classes in signals; use --instances, not --episodes");
      }
      boolean embeds = embeddings != null || bagEmbeddings != null;
      int dimensions = embeds ? Embeddings.width(FittedModel.of(loaded)) : 0;
      Model applied = reading.applyTo(loaded);
      List<Prediction> predictions;
      try (Cluster cluster = spark.connect()) {
        predictions = cluster.predict(applied, bags);
      }
      Map<String, Object> written = write(predictions);
      if (embeds) {
        new Embeddings(FittedModel.of(applied), bags, predictions).write(embeddings, bagEmbeddings);
        written.put("dimensions", dimensions);
        Optional.ofNullable(embeddings)
            .ifPresent(file -> written.put("embeddings", file.toString()));
        Optional.ofNullable(bagEmbeddings)
            .ifPresent(file -> written.put("bag embeddings", file.toString()));
      }
      console.result(written);
      report.write(() -> Report.ofPredictions(applied, bags, predictions), console);
    }
  }

  private Map<String, Object> write(List<Prediction> predictions) {
    Map<String, Object> written = new LinkedHashMap<>();
    Predictions.write(predictions, out);
    written.put("bags", predictions.size());
    long unusable = predictions.stream().filter(p -> !((ScoredBag) p).scores().answered()).count();
    if (unusable > 0) {
      written.put("unusable bags", unusable);
    }
    written.put("predictions", out.toString());
    if (instances != null) {
      Predictions.writeInstances(predictions, instances);
      written.put("instances", instances.toString());
    }
    if (events != null) {
      Predictions.writeEvents(predictions, events);
      written.put("detections", predictions.stream().mapToInt(p -> p.events().size()).sum());
      written.put("events", events.toString());
    }
    if (episodes != null) {
      Predictions.writeEpisodes(predictions, episodes);
      written.put("episodes found", predictions.stream().mapToInt(p -> p.episodes().size()).sum());
      written.put("episodes", episodes.toString());
    }
    if (heartRate != null) {
      Predictions.writeHeartRate(predictions, heartRate);
      written.put("heart rate", heartRate.toString());
    }
    return written;
  }
}
