package org.biomil.inference;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.biomil.data.Event;
import org.biomil.data.Span;
import org.biomil.data.internal.beats.HeartRates;
import org.biomil.data.internal.table.CsvWriter;

/** Writes one model's predictions as CSV files, atomically. */
public final class Predictions {
  private Predictions() {}

  /**
   * One row per bag: {@code id,prediction}, then {@code p_<class>} or {@code lower} and {@code
   * upper}, then the family's further measures.
   */
  public static void write(List<Prediction> predictions, Path file) {
    List<String> measures = names(predictions.stream().map(Prediction::measures));
    List<String> header = new ArrayList<>(List.of("id"));
    header.addAll(estimateColumns(predictions));
    header.addAll(measures);
    CsvWriter.write(
        file,
        header,
        csv -> {
          for (Prediction prediction : predictions) {
            List<Object> row = new ArrayList<>(List.of(prediction.id()));
            row.addAll(estimateCells(prediction));
            row.addAll(cells(measures, prediction.measures()));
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
    header.addAll(estimateColumns(predictions));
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
                      List.of(prediction.id(), ++number, time(span.start()), time(span.end())));
              row.addAll(estimateCells(instance));
              row.add((float) instance.weight().orElse(Double.NaN));
              row.addAll(cells(measures, instance.measures()));
              csv.row(row.toArray());
            }
          }
        });
  }

  /** One row per event: {@code id}, {@code time}, {@code label}, {@code score}. */
  public static void writeEvents(List<Prediction> predictions, Path file) {
    CsvWriter.write(
        file,
        List.of("id", "time", "label", "score"),
        csv -> {
          for (Prediction prediction : predictions) {
            for (Event event : prediction.events()) {
              csv.row(prediction.id(), time(event.time()), event.label(), (float) event.score());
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
        csv.row(prediction.id(), time(gaps[g++]), null, null, 0);
      } else {
        double minute = rates.mean(beats[b] - HeartRates.MINUTE, beats[b]);
        csv.row(prediction.id(), time(beats[b]), (float) rates.at(b), (float) minute, 1);
        b++;
      }
    }
  }

  private static List<String> estimateColumns(List<Prediction> predictions) {
    List<String> classes = names(predictions.stream().limit(1).map(Prediction::probabilities));
    return classes.isEmpty()
        ? List.of("prediction", "lower", "upper")
        : Stream.concat(Stream.of("prediction"), classes.stream().map(name -> "p_" + name))
            .toList();
  }

  private static List<Object> estimateCells(Estimate estimate) {
    Map<String, Double> probabilities = estimate.probabilities();
    if (probabilities.isEmpty()) {
      return List.of((float) estimate.value(), (float) estimate.lower(), (float) estimate.upper());
    }
    List<Object> cells = new ArrayList<>(List.of(estimate.label()));
    cells.addAll(probabilities.values());
    return cells;
  }

  private static List<String> names(Stream<Map<String, Double>> maps) {
    return maps.flatMap(map -> map.keySet().stream()).distinct().toList();
  }

  private static List<Float> cells(List<String> names, Map<String, Double> values) {
    return names.stream().map(name -> values.getOrDefault(name, Double.NaN).floatValue()).toList();
  }

  /** Seconds to the microsecond, without the noise of binary fractions. */
  private static double time(double seconds) {
    return Math.rint(seconds * 1e6) / 1e6;
  }
}
