package org.biomil.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.biomil.data.internal.Split;
import org.biomil.inference.Prediction;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.metrics.Metrics;
import org.biomil.training.internal.metrics.Outcome;

/** What a {@link CrossValidation} found. */
public final class Comparison {
  private final List<Result> results;

  Comparison(List<Result> results) {
    this.results = List.copyOf(results);
  }

  /** One result per trainer, in the order given. */
  public List<Result> results() {
    return results;
  }

  /** One model's out-of-fold predictions and figures. */
  public static final class Result {
    private final String model;
    private final Target target;
    private final List<List<Split>> splits;
    private final List<List<Outcome>> outcomes;
    private final List<Map<String, Double>> byRepeat;

    Result(String model, Target target, List<List<Split>> splits, List<List<Outcome>> outcomes) {
      this.model = model;
      this.target = target;
      this.splits = splits;
      this.outcomes = outcomes;
      byRepeat = outcomes.stream().map(repeat -> Metrics.of(target, repeat)).toList();
    }

    /** The family and preset, with any settings that tell it from another of the same name. */
    public String model() {
      return model;
    }

    /** Each figure over all of a repeat's out-of-fold predictions, averaged over the repeats. */
    public Map<String, Double> metrics() {
      return summarize(byRepeat, SummaryStatistics::getMean);
    }

    /** Each figure's sample standard deviation: over the repeats or, with one, over its folds. */
    public Map<String, Double> spread() {
      return summarize(
          byRepeat.size() > 1 ? byRepeat : byFold(),
          values -> values.getN() > 1 ? values.getStandardDeviation() : Double.NaN);
    }

    /** For each repeat, every bag's out-of-fold prediction in the data's order. */
    public List<List<Prediction>> predictions() {
      return outcomes.stream().map(all -> all.stream().map(Outcome::prediction).toList()).toList();
    }

    private List<Map<String, Double>> byFold() {
      List<Map<String, Double>> byFold = new ArrayList<>();
      for (Split split : splits.get(0)) {
        byFold.add(
            Metrics.of(
                target, Arrays.stream(split.heldOut()).mapToObj(outcomes.get(0)::get).toList()));
      }
      return byFold;
    }

    private static Map<String, Double> summarize(
        List<Map<String, Double>> runs, ToDoubleFunction<SummaryStatistics> statistic) {
      Map<String, SummaryStatistics> values = new LinkedHashMap<>();
      for (Map<String, Double> run : runs) {
        run.forEach(
            (name, value) ->
                values.computeIfAbsent(name, n -> new SummaryStatistics()).addValue(value));
      }
      Map<String, Double> summary = new LinkedHashMap<>();
      values.forEach((name, all) -> summary.put(name, statistic.applyAsDouble(all)));
      summary.values().removeIf(value -> value.isNaN());
      return Collections.unmodifiableMap(summary);
    }
  }
}
