package org.biomil.inference;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.biomil.data.Dataset;
import org.biomil.data.Episode;
import org.biomil.data.Event;
import org.biomil.data.Span;
import org.biomil.data.internal.beats.HeartRates;
import org.biomil.data.internal.table.CsvWriter;
import org.biomil.inference.internal.Embeddings;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.ScoredBag;
import org.biomil.inference.internal.Timestamps;
import org.biomil.networks.internal.Target;

/** Writes one model's predictions as CSV files, atomically. */
public final class Predictions {
  private Predictions() {}

  /**
   * One row per bag: {@code id,prediction}, then {@code p_<class>} or {@code lower} and {@code
   * upper}, then the family's further measures. Signals end with each finding's {@code
   * burden_<class>_share} or {@code burden_<class>_per_hour}, and {@code usable}, the usable share
   * of the time. A bag without an answer has empty cells.
   */
  public static void write(List<Prediction> predictions, Path file) {
    List<String> measures = names(predictions.stream().map(Prediction::measures));
    List<String> classes = classes(predictions);
    List<String> findings = target(predictions).map(Target.Classes::findings).orElse(List.of());
    boolean signals = predictions.stream().anyMatch(Predictions::isSignal);
    List<String> header = new ArrayList<>(List.of("id"));
    header.addAll(estimateColumns(classes));
    header.addAll(measures);
    if (signals) {
      findings.forEach(name -> header.add(burdenColumn(predictions.get(0), name)));
      header.add("usable");
    }
    CsvWriter.write(
        file,
        header,
        csv -> {
          for (Prediction prediction : predictions) {
            List<Object> row = new ArrayList<>(List.of(prediction.id()));
            row.addAll(estimateCells(prediction, classes));
            row.addAll(cells(measures, prediction.measures()));
            if (signals) {
              row.addAll(cells(findings, prediction.burden()));
              row.add((float) prediction.usableShare());
            }
            csv.row(row.toArray());
          }
        });
  }

  /**
   * One row per instance: {@code id}, {@code instance} (from 1), {@code start}, {@code end}, the
   * estimate as in {@link #write}, {@code weight}, then the family's further measures.
   */
  public static void writeInstances(List<Prediction> predictions, Path file) {
    List<String> measures =
        names(
            predictions.stream()
                .flatMap(p -> p.instances().stream().limit(1))
                .map(Instance::measures));
    List<String> header = new ArrayList<>(List.of("id", "instance", "start", "end"));
    List<String> classes = classes(predictions);
    header.addAll(estimateColumns(classes));
    header.add("weight");
    header.addAll(measures);
    CsvWriter.write(
        file,
        header,
        csv -> {
          for (Prediction prediction : predictions) {
            int number = 0;
            for (Instance instance : prediction.instances()) {
              Span span = instance.span().orElse(new Span(Double.NaN, Double.NaN));
              List<Object> row =
                  new ArrayList<>(
                      List.of(
                          prediction.id(),
                          ++number,
                          Timestamps.rounded(span.start()),
                          Timestamps.rounded(span.end())));
              row.addAll(estimateCells(instance, classes));
              row.add((float) instance.weight().orElse(Double.NaN));
              row.addAll(cells(measures, instance.measures()));
              csv.row(row.toArray());
            }
          }
        });
  }

  /**
   * One row per instance of {@code data}, as in {@link #writeInstances}: {@code id}, {@code
   * instance}, {@code start}, {@code end}, then its {@link Embedding} as {@code e1}, {@code e2} and
   * so on. Rows are written as they are computed.
   */
  public static void writeEmbeddings(Model model, Dataset data, Path file) {
    Embeddings.of(FittedModel.of(model), data).write(file, null);
  }

  /** One row per event: {@code id}, {@code time}, {@code label}, {@code score}. */
  public static void writeEvents(List<Prediction> predictions, Path file) {
    CsvWriter.write(
        file,
        List.of("id", "time", "label", "score"),
        csv -> {
          for (Prediction prediction : predictions) {
            for (Event event : prediction.events()) {
              csv.row(
                  prediction.id(),
                  Timestamps.rounded(event.time()),
                  event.label(),
                  (float) event.score());
            }
          }
        });
  }

  /** One row per episode: {@code id}, {@code start}, {@code end}, {@code label}, {@code score}. */
  public static void writeEpisodes(List<Prediction> predictions, Path file) {
    CsvWriter.write(
        file,
        List.of("id", "start", "end", "label", "score"),
        csv -> {
          for (Prediction prediction : predictions) {
            for (Episode e : prediction.episodes()) {
              csv.row(
                  prediction.id(),
                  Timestamps.rounded(e.start()),
                  Timestamps.rounded(e.end()),
                  e.label(),
                  (float) e.score());
            }
          }
        });
  }

  /**
   * For a model of heartbeats, one row per beat: {@code id}, {@code time}, {@code heart_rate} from
   * the interval that the beat ends, {@code heart_rate_1min} as the mean of those over the past
   * minute, and {@code usable} of 1. An unusable stretch is a row at its start and then one every
   * 15 s, with no rates and {@code usable} of 0. Rates are in beats per minute.
   */
  public static void writeHeartRate(List<Prediction> predictions, Path file) {
    CsvWriter.write(
        file,
        List.of("id", "time", "heart_rate", "heart_rate_1min", "usable"),
        csv -> predictions.forEach(prediction -> heartRateRows(prediction, csv)));
  }

  private static void heartRateRows(Prediction prediction, CsvWriter csv) {
    double[] beats = prediction.events().stream().mapToDouble(Event::time).toArray();
    HeartRates rates = new HeartRates(beats, prediction.unusable());
    double[] gaps =
        prediction.unusable().stream()
            .flatMapToDouble(
                span ->
                    DoubleStream.iterate(span.start(), span::contains, t -> t + HeartRates.STEP))
            .toArray();
    for (int b = 0, g = 0; b < beats.length || g < gaps.length; ) {
      if (b == beats.length || (g < gaps.length && gaps[g] < beats[b])) {
        csv.row(prediction.id(), Timestamps.rounded(gaps[g++]), null, null, 0);
      } else {
        double minute = rates.mean(beats[b] - HeartRates.MINUTE, beats[b]);
        csv.row(
            prediction.id(), Timestamps.rounded(beats[b]), (float) rates.at(b), (float) minute, 1);
        b++;
      }
    }
  }

  private static Optional<Target.Classes> target(List<Prediction> predictions) {
    return !predictions.isEmpty()
            && predictions.get(0) instanceof ScoredBag first
            && first.target() instanceof Target.Classes classes
        ? Optional.of(classes)
        : Optional.empty();
  }

  /** The model's classes; none if it estimates a value. */
  private static List<String> classes(List<Prediction> predictions) {
    return target(predictions).map(Target.Classes::names).orElse(List.of());
  }

  private static String burdenColumn(Prediction any, String finding) {
    boolean state = any instanceof ScoredBag scored && scored.isState(finding);
    return "burden_" + finding + (state ? "_share" : "_per_hour");
  }

  private static List<String> estimateColumns(List<String> classes) {
    return classes.isEmpty()
        ? List.of("prediction", "lower", "upper")
        : Stream.concat(Stream.of("prediction"), classes.stream().map(name -> "p_" + name))
            .toList();
  }

  private static List<Object> estimateCells(Estimate estimate, List<String> classes) {
    if (classes.isEmpty()) {
      return List.of((float) estimate.value(), (float) estimate.lower(), (float) estimate.upper());
    }
    Map<String, Double> probabilities = estimate.probabilities();
    List<Object> cells = new ArrayList<>(List.of(estimate.label()));
    classes.forEach(name -> cells.add(probabilities.getOrDefault(name, Double.NaN)));
    return cells;
  }

  private static boolean isSignal(Prediction prediction) {
    return prediction instanceof ScoredBag scored && scored.context().isPresent();
  }

  private static List<String> names(Stream<Map<String, Double>> maps) {
    return maps.flatMap(map -> map.keySet().stream()).distinct().toList();
  }

  private static List<Float> cells(List<String> names, Map<String, Double> values) {
    return names.stream().map(name -> values.getOrDefault(name, Double.NaN).floatValue()).toList();
  }
}
