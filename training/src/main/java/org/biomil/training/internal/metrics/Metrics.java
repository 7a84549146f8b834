package org.biomil.training.internal.metrics;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.internal.labels.Spans;
import org.biomil.networks.internal.Target;

/** The figures that apply to a target. */
public final class Metrics {
  /** The number of bags without an answer, which no other figure counts; absent if 0. */
  public static final String UNUSABLE_BAGS = "unusable_bags";

  /** The share of all bags' time that is usable; absent if all of it is. */
  public static final String USABLE_SHARE = "usable_share";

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
    return of(target, all, ReferenceLabels.of(target, all, Map.of()));
  }

  /** Likewise, with {@code references} for events and episodes. They need no labels of bags. */
  public static Map<String, Double> of(
      Target target, List<Outcome> all, ReferenceLabels references) {
    List<Outcome> outcomes = Outcome.withAnswers(all);
    if (outcomes.isEmpty()) {
      return Map.of(UNUSABLE_BAGS, (double) all.size());
    }
    Map<String, Double> metrics = new LinkedHashMap<>();
    if (target instanceof Target.Classes classes) {
      if (Outcome.anyLabelled(all) || references.byClass().isEmpty()) {
        metrics.putAll(ClassMetrics.of(classes, outcomes));
      }
      metrics.putAll(EventMetrics.of(references, outcomes));
    }
    if (target instanceof Target.Grades grades) {
      metrics.putAll(GradeMetrics.of(grades, outcomes));
    }
    if (target instanceof Target.Beats) {
      metrics.putAll(BeatMetrics.of(BeatMetrics.agreements(outcomes)));
    }
    if (!(target instanceof Target.Beats)
        && all.stream().anyMatch(outcome -> !outcome.prediction().unusable().isEmpty())) {
      metrics.put(USABLE_SHARE, usableShare(all));
    }
    if (outcomes.size() < all.size()) {
      metrics.put(UNUSABLE_BAGS, (double) (all.size() - outcomes.size()));
    }
    metrics.values().removeIf(value -> !Double.isFinite(value));
    return Collections.unmodifiableMap(metrics);
  }

  private static double usableShare(List<Outcome> outcomes) {
    double usable = 0;
    double total = 0;
    for (Outcome outcome : outcomes) {
      double seconds = Spans.of(outcome.bag().segment()).duration();
      usable += seconds * outcome.prediction().usableShare();
      total += seconds;
    }
    return usable / total;
  }
}
