package org.biomil.training.internal.metrics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.biomil.data.Annotation;
import org.biomil.data.Bag;
import org.biomil.data.Span;
import org.biomil.data.internal.labels.Spans;
import org.biomil.networks.internal.Target;

/** How the labels of one kind of annotation, points or lasting ones, go with the bags' classes. */
final class LabelEvidence {
  /** How well a label of the class's own name must agree with the bags. */
  private static final double NAMESAKE = 0.5;

  /** How well a label of another name must. */
  private static final double STRANGER = 0.9;

  /**
   * One labelled bag.
   *
   * @param touching the labels of the annotations that reach into it
   * @param held the labels of those that it holds the middle of, or that cover its own middle
   */
  private record Witness(double[] truth, Set<String> touching, Set<String> held) {}

  private final Target.Classes classes;
  private final boolean lasting;
  private final Set<String> labels = new TreeSet<>();
  private final List<Witness> witnesses = new ArrayList<>();

  LabelEvidence(Target.Classes classes, List<Bag> bags, boolean lasting) {
    this.classes = classes;
    this.lasting = lasting;
    for (Bag bag : bags) {
      Span span = Spans.of(bag.segment());
      Set<String> touching = new HashSet<>();
      Set<String> held = new HashSet<>();
      for (Annotation a : ReferenceLabels.annotations(bag, lasting)) {
        touching.add(a.label());
        if (span.contains(a.time() + a.duration() / 2)
            || new Span(a.time(), a.time() + a.duration())
                .contains((span.start() + span.end()) / 2)) {
          held.add(a.label());
        }
      }
      labels.addAll(touching);
      if (bag.label().isPresent() && ReferenceLabels.hasReference(bag, lasting)) {
        witnesses.add(new Witness(classes.indicators(bag), touching, held));
      }
    }
  }

  boolean lasting() {
    return lasting;
  }

  Set<String> labels() {
    return labels;
  }

  boolean occurs(String label) {
    return labels.contains(label);
  }

  /** Whether the class may occur: it does in some bag's label, or bags have none. */
  boolean mayHave(String name) {
    return witnesses.isEmpty() || !cases(name).isEmpty();
  }

  /**
   * The class's own name, or the parts of one such as {@code V+E}, unless the bags speak against
   * it. Without labelled bags only lasting annotations are trusted: a beat's symbol is one letter,
   * and a class {@code A} may as well be fibrillation as an atrial beat.
   */
  Set<String> namesakes(String name) {
    Set<String> named = new TreeSet<>(Arrays.asList(name.split("\\+", -1)));
    named.add(name);
    named.removeIf(label -> label.isEmpty() || !occurs(label));
    if (witnesses.isEmpty()) {
      boolean nameless = labels.equals(Set.of("")) && classes.findings().size() == 1;
      return !lasting ? Set.of() : nameless ? labels : named;
    }
    // With exclusive classes a bag with two findings is labelled with only one.
    Predicate<Witness> fits = w -> has(w, name) || (!classes.multiLabel() && w.truth[0] == 0);
    boolean borneOut =
        share(cases(name), w -> !Collections.disjoint(w.touching, named)) >= NAMESAKE
            && !(share(holding(named), fits) < NAMESAKE);
    return borneOut ? named : Set.of();
  }

  /**
   * The fewest labels that occur in nearly all bags of the class and hardly in others, so that a
   * class called {@code pvc} or {@code 1} stands for the {@code V} beats. Empty if there are none.
   */
  Set<String> explanation(String name) {
    List<Witness> cases = cases(name);
    List<String> candidates =
        labels.stream()
            .filter(label -> share(holding(Set.of(label)), w -> has(w, name)) >= STRANGER)
            .filter(label -> share(others(name), w -> w.held.contains(label)) < NAMESAKE)
            .toList();
    List<Witness> unexplained = new ArrayList<>(cases);
    unexplained.removeIf(w -> Collections.disjoint(w.touching, candidates));
    if (unexplained.isEmpty() || unexplained.size() < STRANGER * cases.size()) {
      return Set.of();
    }
    Set<String> chosen = new TreeSet<>();
    while (!unexplained.isEmpty()) {
      String commonest =
          Collections.max(
              candidates,
              Comparator.comparingDouble(l -> share(unexplained, w -> w.touching.contains(l))));
      chosen.add(commonest);
      unexplained.removeIf(w -> w.touching.contains(commonest));
    }
    return chosen;
  }

  private boolean has(Witness witness, String name) {
    return witness.truth[classes.names().indexOf(name)] == 1;
  }

  private List<Witness> cases(String name) {
    return witnesses.stream().filter(w -> has(w, name)).toList();
  }

  private List<Witness> others(String name) {
    return witnesses.stream().filter(w -> !has(w, name)).toList();
  }

  private List<Witness> holding(Set<String> some) {
    return witnesses.stream().filter(w -> !Collections.disjoint(w.held, some)).toList();
  }

  /** NaN of none, which passes no test. */
  private static double share(List<Witness> some, Predicate<Witness> test) {
    return (double) some.stream().filter(test).count() / some.size();
  }
}
