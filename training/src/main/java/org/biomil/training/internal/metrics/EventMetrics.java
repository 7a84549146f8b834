package org.biomil.training.internal.metrics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.biomil.data.Annotation;
import org.biomil.data.Event;
import org.biomil.data.internal.Warnings;
import org.biomil.inference.internal.ScoredBag;
import org.biomil.networks.internal.Target;

/** Scores a classifier's events against the reference beats, where bags have them. */
public final class EventMetrics {
  private EventMetrics() {}

  static Map<String, Double> of(Target.Classes classes, List<Outcome> all) {
    List<Outcome> outcomes = all.stream().filter(o -> o.bag().beats().isPresent()).toList();
    if (outcomes.stream().noneMatch(EventMetrics::looksForEvents)) {
      return Map.of();
    }
    Map<String, List<Outcome>> byRecording =
        outcomes.stream().collect(Collectors.groupingBy(o -> o.bag().segment().recording().name()));
    Counts counts = new Counts(0, 0, 0, 0);
    for (int c = classes.multiLabel() ? 0 : 1; c < classes.names().size(); c++) {
      Set<String> symbols = symbols(classes, c, outcomes);
      for (List<Outcome> recording : byRecording.values()) {
        counts = counts.plus(match(recording, classes.names().get(c), symbols));
      }
    }
    Map<String, Double> metrics = new LinkedHashMap<>();
    metrics.put("event_f1", counts.f1());
    metrics.put("event_sensitivity", counts.sensitivity());
    metrics.put("event_precision", counts.precision());
    return metrics;
  }

  private static boolean looksForEvents(Outcome outcome) {
    return outcome.prediction() instanceof ScoredBag scored && !scored.scores().events().isEmpty();
  }

  private static Counts match(List<Outcome> recording, String name, Set<String> symbols) {
    double[] reference =
        recording.stream()
            .flatMap(outcome -> beats(outcome).stream())
            .filter(beat -> symbols.contains(beat.label()))
            .mapToDouble(Annotation::time)
            .sorted()
            .toArray();
    double[] detected =
        recording.stream()
            .flatMap(outcome -> outcome.prediction().events().stream())
            .filter(event -> event.label().equals(name))
            .mapToDouble(Event::time)
            .sorted()
            .toArray();
    return Matching.of(reference, detected, Matching.TOLERANCE).counts();
  }

  /**
   * The labels of the reference beats that are events of class {@code c}: its own name, or the
   * parts of one such as {@code V+E}, if that occurs, otherwise the fewest labels that occur in its
   * bags and in no others. So a class called {@code pvc} or {@code 1} is scored against the {@code
   * V} beats.
   */
  public static Set<String> symbols(Target.Classes classes, int c, List<Outcome> outcomes) {
    String name = classes.names().get(c);
    List<Set<String>> unexplained = new ArrayList<>();
    Set<String> elsewhere = new HashSet<>();
    for (Outcome outcome : outcomes) {
      Set<String> labels =
          beats(outcome).stream().map(Annotation::label).collect(Collectors.toSet());
      if (classes.indicators(outcome.bag())[c] == 1) {
        unexplained.add(labels);
      } else {
        elsewhere.addAll(labels);
      }
    }
    Set<String> candidates = new TreeSet<>();
    unexplained.forEach(candidates::addAll);
    Set<String> named = new TreeSet<>(Arrays.asList(name.split("\\+", -1)));
    named.add(name);
    named.removeIf(
        label -> label.isEmpty() || !(candidates.contains(label) || elsewhere.contains(label)));
    if (!named.isEmpty()) {
      return named;
    }
    if (candidates.equals(Set.of(""))) {
      return candidates;
    }
    candidates.removeAll(elsewhere);
    unexplained.removeIf(labels -> labels.stream().noneMatch(candidates::contains));
    Set<String> symbols = new TreeSet<>();
    while (!unexplained.isEmpty()) {
      String commonest =
          candidates.stream()
              .max(
                  Comparator.comparingLong(
                      s -> unexplained.stream().filter(l -> l.contains(s)).count()))
              .orElseThrow();
      symbols.add(commonest);
      unexplained.removeIf(labels -> labels.contains(commonest));
    }
    if (!symbols.isEmpty()) {
      Warnings.warn("scoring events of class '" + name + "' against the beats labelled " + symbols);
    }
    return symbols;
  }

  private static List<Annotation> beats(Outcome outcome) {
    return outcome.bag().beats().orElse(List.of());
  }
}
