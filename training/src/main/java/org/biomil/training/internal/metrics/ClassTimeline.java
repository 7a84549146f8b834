package org.biomil.training.internal.metrics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.biomil.data.Annotation;
import org.biomil.data.Span;
import org.biomil.data.internal.labels.Spans;
import org.biomil.training.internal.metrics.ReferenceLabels.Reference;

/**
 * One class in one recording: what the reference holds and what the model found. The recording may
 * be cut into many bags, across which episodes are joined.
 */
public record ClassTimeline(String name, Reference reference, List<Outcome> outcomes) {
  /** How far, in seconds, a detection may lie outside a reference event that has a duration. */
  private static final double NEAR = 0.25;

  /** One for each class that stands for something, in each recording that has such a reference. */
  public static List<ClassTimeline> all(ReferenceLabels references, List<Outcome> outcomes) {
    List<ClassTimeline> all = new ArrayList<>();
    references
        .byClass()
        .forEach(
            (name, reference) -> {
              // A bag that a bootstrap draws again belongs to another copy of its recording.
              IdentityHashMap<Outcome, Integer> drawn = new IdentityHashMap<>();
              Map<String, List<Outcome>> recordings = new LinkedHashMap<>();
              for (Outcome outcome : outcomes) {
                if (reference.covers(outcome.bag())) {
                  String key =
                      drawn.merge(outcome, 1, Integer::sum)
                          + " "
                          + outcome.bag().segment().recording().name();
                  recordings.computeIfAbsent(key, k -> new ArrayList<>()).add(outcome);
                }
              }
              recordings.values().forEach(own -> all.add(new ClassTimeline(name, reference, own)));
            });
    return all;
  }

  /** The episodes of the class {@code name} in bags of one recording, as a set of time. */
  public static List<Span> found(String name, List<Outcome> outcomes) {
    return Spans.union(
        outcomes.stream()
            .flatMap(outcome -> outcome.prediction().episodes().stream())
            .filter(episode -> episode.label().equals(name))
            .map(episode -> new Span(episode.start(), episode.end()))
            .toList());
  }

  /** The time that the model could read. */
  public List<Span> usable() {
    return union(
        o ->
            Spans.without(Spans.of(o.bag().segment()), Spans.union(o.prediction().unusable()))
                .stream());
  }

  /** The usable time in the reference's episodes. */
  public List<Span> expected() {
    return Spans.intersection(
        usable(), union(o -> reference.in(o.bag()).stream().map(ClassTimeline::span)));
  }

  /** Usable seconds: in both, found only, in the reference only, and in neither. */
  public ConfusionCounts seconds() {
    List<Span> expected = expected();
    List<Span> found = found(name, outcomes);
    double both = Spans.seconds(Spans.intersection(expected, found));
    double extra = Math.max(0, Spans.seconds(found) - both);
    double missed = Math.max(0, Spans.seconds(expected) - both);
    return new ConfusionCounts(
        both, extra, missed, Spans.seconds(usable()) - both - extra - missed);
  }

  /** Episodes that overlap, paired one to one: further pieces of one episode are false alarms. */
  public ConfusionCounts episodes() {
    return pair(expected(), found(name, outcomes));
  }

  /** The reference events. Each belongs to the bag that holds its middle. */
  List<Span> referenceEvents() {
    return outcomes.stream()
        .flatMap(
            outcome -> {
              Span bag = Spans.of(outcome.bag().segment());
              return reference.in(outcome.bag()).stream()
                  .filter(a -> bag.contains(a.time() + a.duration() / 2))
                  .map(ClassTimeline::span);
            })
        .toList();
  }

  /** Detections paired one to one with the reference events that they lie in or near. */
  ConfusionCounts events() {
    double reach = (reference.lasting() ? NEAR : Matching.TOLERANCE) + 1e-9;
    return pair(
        referenceEvents().stream().map(s -> new Span(s.start() - reach, s.end() + reach)).toList(),
        outcomes.stream()
            .flatMap(outcome -> outcome.prediction().events().stream())
            .filter(event -> event.label().equals(name))
            .map(event -> new Span(event.time(), event.time()))
            .sorted(Comparator.comparingDouble(Span::start))
            .toList());
  }

  /** Giving the reference that ends first the earliest free detection leaves the most pairs. */
  private static ConfusionCounts pair(List<Span> expected, List<Span> found) {
    TreeMap<Double, List<Span>> free = new TreeMap<>();
    found.forEach(span -> free.computeIfAbsent(span.end(), end -> new ArrayList<>()).add(span));
    int hits = 0;
    for (Span wanted : expected.stream().sorted(Comparator.comparingDouble(Span::end)).toList()) {
      Map.Entry<Double, List<Span>> next = free.higherEntry(wanted.start());
      if (next != null && next.getValue().get(0).start() < wanted.end()) {
        hits++;
        next.getValue().remove(0);
        free.remove(next.getKey(), List.of());
      }
    }
    return new ConfusionCounts(hits, found.size() - hits, expected.size() - hits, 0);
  }

  private List<Span> union(Function<Outcome, Stream<Span>> spans) {
    return Spans.union(outcomes.stream().flatMap(spans).toList());
  }

  private static Span span(Annotation annotation) {
    return new Span(annotation.time(), annotation.time() + annotation.duration());
  }
}
