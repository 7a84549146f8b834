package org.biomil.training.internal.report;

import java.util.List;
import java.util.Optional;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.data.internal.labels.Spans;
import org.biomil.data.internal.splits.Fingerprints;
import org.biomil.data.internal.splits.Subjects;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.inference.internal.FittedModel;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.metrics.Outcome;
import org.biomil.training.internal.metrics.ReferenceLabels;
import org.biomil.training.internal.report.html.Formatting;

/** What a model said about a data set, whose bags may lack labels. */
record ScoredDataset(
    FittedModel model, Dataset data, List<Outcome> outcomes, ReferenceLabels references) {
  private static final double LONGEST_STRIP = 60;

  static ScoredDataset of(
      Model model, Dataset data, List<Prediction> predictions, ReferenceLabels references) {
    return new ScoredDataset(
        FittedModel.of(model), data, Outcome.of(data.bags(), predictions), references);
  }

  /** The part for which the model has answers; empty if it has none. */
  Optional<ScoredDataset> answered() {
    List<Outcome> answered = Outcome.withAnswers(outcomes);
    List<Bag> bags = answered.stream().map(Outcome::bag).toList();
    return bags.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new ScoredDataset(model, Dataset.of(data.name(), bags), answered, references));
  }

  Target target() {
    return model.description().target();
  }

  /** What a reader would call one of the bags. */
  String noun() {
    if (!(data.bags().get(0).content() instanceof Segment)) {
      return "bag";
    }
    return hasLongBags() ? "recording" : "strip";
  }

  boolean hasLongBags() {
    return data.bags().stream()
        .anyMatch(bag -> bag.content() instanceof Segment s && s.duration() > LONGEST_STRIP);
  }

  /** {@code count} with the {@link #noun}. */
  String bags(double count) {
    return Formatting.count(count, noun());
  }

  /** The size and name of the data, for the middle of a sentence. */
  String describe() {
    long subjects =
        data.bags().stream()
            .flatMap(bag -> bag.subject().stream())
            .map(Subjects::canonical)
            .distinct()
            .count();
    return bags(data.size())
        + (subjects == 0 ? "" : " of " + Formatting.count(subjects, "subject"))
        + " from "
        + Formatting.file(data.name());
  }

  /** Who a bag came from: its subject, or else its recording, or else the bag itself. */
  static String source(Bag bag) {
    return bag.subject()
        .orElseGet(() -> bag.content() instanceof Segment ? Fingerprints.source(bag) : bag.id());
  }

  /** {@link #source} as it is shown. */
  static String sourceName(Bag bag) {
    return bag.subject().isEmpty() && bag.content() instanceof Segment
        ? Formatting.file(bag.segment().recording().name())
        : Formatting.name(source(bag));
  }

  /** The time that a bag's signal really spans. */
  static Span span(Bag bag) {
    return Spans.of(bag.segment());
  }
}
