package org.biomil.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.splits.Split;
import org.biomil.data.internal.splits.Subjects;
import org.biomil.inference.Prediction;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.ComparisonSetup;
import org.biomil.training.internal.metrics.Bootstrap;
import org.biomil.training.internal.metrics.ClassMetrics;
import org.biomil.training.internal.metrics.Metrics;
import org.biomil.training.internal.metrics.OneVersusRest;
import org.biomil.training.internal.metrics.Outcome;
import org.biomil.training.internal.metrics.ReferenceLabels;
import org.jspecify.annotations.Nullable;

/** What a {@link CrossValidation} found. */
public final class Comparison {
  private final List<Result> results;
  private final ComparisonSetup setup;

  Comparison(List<Result> results, ComparisonSetup setup) {
    this.results = List.copyOf(results);
    this.setup = setup;
  }

  ComparisonSetup setup() {
    return setup;
  }

  /** One result per trainer, in the order given. */
  public List<Result> results() {
    return results;
  }

  /**
   * McNemar's test between two of {@link #results()}, by index: one test for each repeat, since
   * repeats reuse the same bags and must not be pooled. Empty unless both models predict classes.
   */
  public List<McNemar> mcNemar(int first, int second) {
    Result a = results.get(first);
    Result b = results.get(second);
    if (!(a.target instanceof Target.Classes one && b.target instanceof Target.Classes other)) {
      return List.of();
    }
    if (Subjects.of(a.bags()).count() < a.bags().size()) {
      Warnings.warn(
          "McNemar's test takes the bags of one subject to be independent, so its p values may be too small");
    }
    List<McNemar> tests = new ArrayList<>();
    for (int repeat = 0; repeat < a.outcomes.size(); repeat++) {
      BitSet before = ClassMetrics.right(OneVersusRest.all(one, a.outcomes.get(repeat)));
      BitSet after = ClassMetrics.right(OneVersusRest.all(other, b.outcomes.get(repeat)));
      int both = (int) before.stream().filter(after::get).count();
      tests.add(new McNemar(after.cardinality() - both, before.cardinality() - both));
    }
    return List.copyOf(tests);
  }

  /**
   * How steady each feature is in each class over the first repeat's folds.
   *
   * @param log the features to take the logarithm of, as in the setting {@code log}
   * @throws org.biomil.data.BadInputException unless the bags hold features and have one class each
   */
  public List<FeatureStability> featureStability(String... log) {
    Result any = results.get(0);
    if (!(any.target instanceof Target.Classes classes) || classes.multiLabel()) {
      throw new BadInputException("the feature-stability table needs one class per bag");
    }
    return StabilityTable.of(any.bags(), classes, any.splits.get(0), List.of(log));
  }

  /** One model's out-of-fold predictions and figures. */
  public static final class Result {
    private final String model;
    private final Target target;
    private final ReferenceLabels references;
    private final List<List<Split>> splits;
    private final List<List<Outcome>> outcomes;
    private final List<Map<String, Double>> byRepeat;
    private @Nullable Map<String, Interval> intervals;

    Result(String model, Target target, List<List<Split>> splits, List<List<Outcome>> outcomes) {
      this.model = model;
      this.target = target;
      this.splits = splits;
      this.outcomes = outcomes;
      references = ReferenceLabels.of(target, outcomes.get(0), Map.of());
      references.notes().forEach(Warnings::warn);
      byRepeat = outcomes.stream().map(this::metrics).toList();
    }

    private Map<String, Double> metrics(List<Outcome> some) {
      return Metrics.of(target, some, references);
    }

    /** The family and preset, with any settings that tell it from another of the same name. */
    public String model() {
      return model;
    }

    /**
     * Each metric by name, computed over all of a repeat's out-of-fold predictions and averaged
     * over the repeats. Names and units are those of {@link Evaluation#metrics()}.
     */
    public Map<String, Double> metrics() {
      return summarize(byRepeat, SummaryStatistics::getMean);
    }

    /**
     * Each figure's sample standard deviation: over the repeats or, with one, over its folds. Folds
     * of single bags have none.
     */
    public Map<String, Double> spread() {
      return summarize(
          byRepeat.size() > 1 ? byRepeat : byFold(),
          values -> values.getN() > 1 ? values.getStandardDeviation() : Double.NaN);
    }

    /** Each figure's 95% interval, from a bootstrap over subjects. The same on every call. */
    public synchronized Map<String, Interval> intervals() {
      if (intervals == null) {
        intervals = Bootstrap.intervals(outcomes, this::metrics);
      }
      return intervals;
    }

    private List<Bag> bags() {
      return outcomes.get(0).stream().map(Outcome::bag).toList();
    }

    /** For each repeat, every bag's out-of-fold prediction in the data's order. */
    public List<List<Prediction>> predictions() {
      return outcomes.stream().map(all -> all.stream().map(Outcome::prediction).toList()).toList();
    }

    private List<Map<String, Double>> byFold() {
      List<Map<String, Double>> byFold = new ArrayList<>();
      if (splits.get(0).size() == outcomes.get(0).size()) {
        return byFold;
      }
      for (Split split : splits.get(0)) {
        byFold.add(metrics(Arrays.stream(split.heldOut()).mapToObj(outcomes.get(0)::get).toList()));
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
