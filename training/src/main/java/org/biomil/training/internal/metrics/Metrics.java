package org.biomil.training.internal.metrics;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.networks.internal.Target;

/** The figures that apply to a target. */
public final class Metrics {
  /** The number of bags without an answer, which no other figure counts; absent if 0. */
  public static final String UNUSABLE_BAGS = "unusable_bags";

  private Metrics() {}

  /** Whether {@code metric} measures an error. */
  public static boolean lowerIsBetter(String metric) {
    return metric.matches("(.*_)?(mae|rmse|inversions|error|width)(_.*)?")
        && !metric.startsWith("f1_");
  }

  /**
   * The figures by name, the chief ones first, without those that these outcomes leave undefined.
   */
  public static Map<String, Double> of(Target target, List<Outcome> all) {
    List<Outcome> outcomes = Outcome.withAnswers(all);
    if (outcomes.isEmpty()) {
      return Map.of(UNUSABLE_BAGS, (double) all.size());
    }
    Map<String, Double> metrics = new LinkedHashMap<>();
    if (target instanceof Target.Classes classes) {
      metrics.putAll(ClassMetrics.of(classes, outcomes));
      metrics.putAll(EventMetrics.of(classes, outcomes));
    }
    if (target instanceof Target.Grades grades) {
      metrics.putAll(GradeMetrics.of(grades, outcomes));
    }
    if (target instanceof Target.Beats) {
      metrics.putAll(BeatMetrics.of(BeatMetrics.agreements(outcomes)));
    }
    if (outcomes.size() < all.size()) {
      metrics.put(UNUSABLE_BAGS, (double) (all.size() - outcomes.size()));
    }
    metrics.values().removeIf(value -> !Double.isFinite(value));
    return Collections.unmodifiableMap(metrics);
  }
}
