package org.biomil.training.internal.metrics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Segment;
import org.biomil.data.internal.labels.AnnotationTypes;
import org.biomil.data.internal.messages.Suggestions;
import org.biomil.inference.internal.ScoredBag;
import org.biomil.networks.internal.Target;

/**
 * Which reference annotations each class stands for: those that the user names, or else those that
 * the bags' labels bear out. A class with neither is not scored against any.
 */
public final class ReferenceLabels {
  /** No class stands for anything. */
  public static final ReferenceLabels NONE = new ReferenceLabels();

  private static final int MOST_LISTED = 20;

  /**
   * The annotations of one class.
   *
   * @param lasting whether they have durations, or are points such as beats
   */
  public record Reference(Set<String> labels, boolean lasting) {
    /** Those that {@code bag} has; lasting ones may reach beyond it. */
    public List<Annotation> in(Bag bag) {
      return annotations(bag, lasting).stream().filter(a -> labels.contains(a.label())).toList();
    }

    /** Whether {@code bag} has a reference of this kind, be it empty. */
    public boolean covers(Bag bag) {
      return hasReference(bag, lasting);
    }
  }

  private final Map<String, Reference> byClass = new LinkedHashMap<>();
  private final List<String> notes = new ArrayList<>();

  private ReferenceLabels() {}

  /**
   * Matches the classes of {@code target} with the annotations of {@code outcomes}.
   *
   * @param named by class, the labels that the user says it stands for
   */
  public static ReferenceLabels of(
      Target target, List<Outcome> outcomes, Map<String, List<String>> named) {
    List<Bag> bags =
        outcomes.stream()
            .map(Outcome::bag)
            .filter(bag -> hasReference(bag, true) || hasReference(bag, false))
            .toList();
    if (!(target instanceof Target.Classes classes) || bags.isEmpty()) {
      if (!named.isEmpty()) {
        throw new BadInputException(
            "reference labels are named, but no bag has a reference; give the manifest a 'beats' or 'episodes' column");
      }
      return NONE;
    }
    ReferenceLabels all = new ReferenceLabels();
    LabelEvidence lasting = new LabelEvidence(classes, bags, true);
    LabelEvidence points = new LabelEvidence(classes, bags, false);
    for (String name : classes.findings()) {
      boolean state = outcomes.get(0).prediction() instanceof ScoredBag s && s.isState(name);
      List<String> labels = named.get(name);
      if (labels != null) {
        all.adopt(name, labels, state, lasting, points);
      } else {
        all.infer(name, state ? List.of(lasting) : List.of(points, lasting));
      }
    }
    return all;
  }

  /** Refuses names that are not classes of {@code target}, or that name the normal one. */
  public static void requireFindings(Target target, Set<String> names) {
    List<String> findings = target instanceof Target.Classes c ? c.findings() : List.of();
    for (String name : names) {
      if (findings.isEmpty()) {
        throw new BadInputException(
            "the model has no classes that reference labels could stand for");
      }
      if (!findings.contains(name)) {
        throw Suggestions.unknown("finding", name, findings);
      }
    }
  }

  private void adopt(
      String name, List<String> given, boolean state, LabelEvidence lasting, LabelEvidence points) {
    Set<String> labels = new TreeSet<>();
    given.forEach(label -> labels.add(lasting.occurs(label) ? label : AnnotationTypes.bare(label)));
    boolean lasts =
        labels.stream().anyMatch(lasting::occurs) || labels.stream().noneMatch(points::occurs);
    for (String label : labels) {
      if (!lasting.occurs(label) && !points.occurs(label)) {
        notes.add(
            "no reference annotation is labelled '"
                + label
                + "'; the labels are "
                + listed(Stream.concat(lasting.labels().stream(), points.labels().stream())));
      }
    }
    if (state && !lasts) {
      notes.add(
          "class '" + name + "' is a state and is not scored: " + labels + " have no durations");
    } else {
      boolean absent = labels.stream().noneMatch(l -> lasting.occurs(l) || points.occurs(l));
      byClass.put(name, new Reference(labels, lasts && (state || !absent)));
    }
  }

  private void infer(String name, List<LabelEvidence> kinds) {
    for (LabelEvidence kind : kinds) {
      Set<String> labels = kind.namesakes(name);
      if (!labels.isEmpty()) {
        byClass.put(name, new Reference(labels, kind.lasting()));
        return;
      }
    }
    for (LabelEvidence kind : kinds) {
      Set<String> labels = kind.explanation(name);
      if (!labels.isEmpty()) {
        byClass.put(name, new Reference(labels, kind.lasting()));
        notes.add(
            "scoring class '"
                + name
                + "' against the "
                + (kind.lasting() ? "episodes" : "beats")
                + " labelled "
                + labels
                + ", which go with its bags");
        return;
      }
    }
    if (kinds.stream().anyMatch(kind -> !kind.labels().isEmpty() && kind.mayHave(name))) {
      notes.add(
          "events and episodes of class '"
              + name
              + "' are not scored, as no reference label is known to belong to it; name one with"
              + " --reference-label "
              + name
              + "=LABEL, from "
              + listed(kinds.stream().flatMap(kind -> kind.labels().stream())));
    }
  }

  private static String listed(Stream<String> labels) {
    List<String> all = labels.distinct().toList();
    return String.join(", ", all.subList(0, Math.min(MOST_LISTED, all.size())))
        + (all.size() > MOST_LISTED ? ", ..." : "");
  }

  /** The classes that stand for something, in the model's order. */
  public Map<String, Reference> byClass() {
    return Collections.unmodifiableMap(byClass);
  }

  /** A sentence for each guess, and for each class that is left out. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  static boolean hasReference(Bag bag, boolean lasting) {
    return bag.content() instanceof Segment && (lasting ? bag.episodes() : bag.beats()).isPresent();
  }

  static List<Annotation> annotations(Bag bag, boolean lasting) {
    if (!(bag.content() instanceof Segment)) {
      return List.of();
    }
    return lasting
        ? bag.episodes().orElse(List.of())
        : bag.beats().orElse(List.of()).stream().filter(beat -> beat.duration() == 0).toList();
  }
}
