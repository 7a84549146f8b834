package org.biomil.training.internal.metrics;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.biomil.data.Span;
import org.biomil.inference.internal.ScoredBag;
import org.biomil.inference.internal.SignalContext;

/** Scores a classifier's events and episodes against the reference, pooled over the classes. */
final class EventMetrics {
  private EventMetrics() {}

  static Map<String, Double> of(ReferenceLabels references, List<Outcome> outcomes) {
    List<ClassTimeline> all = ClassTimeline.all(references, outcomes);
    Map<String, Double> metrics = new LinkedHashMap<>();
    List<ClassTimeline> brief =
        all.stream().collect(Collectors.groupingBy(ClassTimeline::name)).values().stream()
            .filter(EventMetrics::areEvents)
            .flatMap(List::stream)
            .toList();
    add("event", brief, ClassTimeline::events, metrics);
    List<ClassTimeline> lasting = all.stream().filter(one -> one.reference().lasting()).toList();
    add("episode_seconds", lasting, ClassTimeline::seconds, metrics);
    add("episode", lasting, ClassTimeline::episodes, metrics);
    return metrics;
  }

  /**
   * Whether the model places events of the class, and its reference is brief enough to be matched
   * by one: most of its time is in annotations shorter than a training bag.
   */
  private static boolean areEvents(List<ClassTimeline> recordings) {
    String name = recordings.get(0).name();
    return recordings.stream()
        .flatMap(recording -> recording.outcomes().stream())
        .flatMap(o -> o.prediction() instanceof ScoredBag s ? Stream.of(s) : Stream.empty())
        .filter(scored -> !scored.isState(name) && !scored.scores().events().isEmpty())
        .findFirst()
        .map(scored -> scored.context().map(SignalContext::bagSeconds).orElse(Double.MAX_VALUE))
        .filter(
            longest ->
                recordings.stream()
                        .flatMap(recording -> recording.referenceEvents().stream())
                        .mapToDouble(Span::duration)
                        .map(seconds -> seconds < longest ? seconds : -seconds)
                        .sum()
                    >= 0)
        .isPresent();
  }

  private static void add(
      String prefix,
      List<ClassTimeline> timelines,
      Function<ClassTimeline, ConfusionCounts> count,
      Map<String, Double> metrics) {
    ConfusionCounts counts =
        timelines.stream()
            .map(count)
            .reduce(new ConfusionCounts(0, 0, 0, 0), ConfusionCounts::plus);
    metrics.put(prefix + "_f1", counts.f1());
    metrics.put(prefix + "_sensitivity", counts.sensitivity());
    metrics.put(prefix + "_precision", counts.precision());
  }
}
