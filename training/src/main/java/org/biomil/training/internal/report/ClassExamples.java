package org.biomil.training.internal.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.biomil.data.Bag;
import org.biomil.data.Span;
import org.biomil.inference.Estimate;
import org.biomil.inference.Instance;
import org.biomil.inference.Prediction;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.metrics.Outcome;
import org.biomil.training.internal.metrics.ReferenceLabels;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Section;

/** Chooses the bags that show a classifier at its best, its worst and its least sure. */
final class ClassExamples {
  private final ScoredDataset study;
  private final Target.Classes classes;
  private final List<String> findings;

  ClassExamples(ScoredDataset study, Target.Classes classes) {
    this.study = study;
    this.classes = classes;
    findings = classes.findings();
  }

  static double probability(Estimate estimate, String name) {
    return estimate.probabilities().getOrDefault(name, 0.0);
  }

  /** Whether {@code name} is among the predicted classes. */
  static boolean calls(Estimate estimate, String name) {
    return List.of(estimate.label().split("\\|", -1)).contains(name);
  }

  /** The finding that {@code estimate} calls or comes nearest to calling. */
  String likeliest(Estimate estimate) {
    Map<String, Double> probabilities = estimate.probabilities();
    return Collections.max(
        findings, Comparator.comparingDouble(name -> probabilities.getOrDefault(name, 0.0)));
  }

  /** The probability of the {@link #likeliest} finding. */
  double suspicion(Estimate estimate) {
    return probability(estimate, likeliest(estimate));
  }

  Section hits() {
    List<Outcome> hits =
        study.outcomes().stream().filter(o -> hasFinding(o) && wrong(o).isEmpty()).toList();
    return ExampleBag.section(
        study,
        "Most confident hits",
        "Right answers with the highest probability. The model learned from one label per "
            + study.noun()
            + "; it was never told where to look.",
        Shortlist.varied(hits, o -> suspicion(o.prediction()), this::kind, ExampleBag.COUNT)
            .stream()
            .map(o -> judged(o, likeliest(o.prediction())))
            .toList());
  }

  Section mistakes() {
    List<Outcome> mistakes = study.outcomes().stream().filter(o -> !wrong(o).isEmpty()).toList();
    return ExampleBag.section(
        study,
        "Worst mistakes",
        "The wrong answers of which the model was surest, taking each kind of mistake in turn. Look for noise, and for labels that are themselves wrong.",
        Shortlist.varied(
                mistakes,
                o -> error(o, worst(o)),
                o -> o.bag().label() + o.prediction().label(),
                ExampleBag.COUNT + 1)
            .stream()
            .map(o -> judged(o, worst(o)))
            .toList());
  }

  /** The surest findings and the closest calls, without a look at any label. */
  List<Section> unjudged() {
    double threshold = study.model().description().decision().threshold();
    List<ExampleBag> surest =
        highest(study.outcomes().stream().filter(this::hasFinding).toList(), this::suspicion);
    List<Outcome> shown =
        study.hasLongBags() ? List.of() : surest.stream().map(ExampleBag::outcome).toList();
    List<ExampleBag> closest =
        highest(
            study.outcomes().stream().filter(o -> !shown.contains(o)).toList(),
            estimate -> -Math.abs(suspicion(estimate) - threshold));
    return List.of(
        ExampleBag.section(
            study,
            "Most confident findings",
            "Where the probability of a finding is highest.",
            surest),
        ExampleBag.section(
            study,
            "Closest calls",
            "Where the probability comes nearest to the point at which the answer turns.",
            closest));
  }

  /** The highest bags by {@code score}; of few long ones, several moments of each. */
  private List<ExampleBag> highest(List<Outcome> outcomes, ToDoubleFunction<Estimate> score) {
    List<Outcome> chosen =
        Shortlist.varied(
            outcomes, o -> score.applyAsDouble(o.prediction()), this::kind, ExampleBag.COUNT);
    List<ExampleBag> examples = new ArrayList<>();
    for (Outcome outcome : chosen) {
      String finding = likeliest(outcome.prediction());
      List<Instance> moments =
          ExampleBag.moments(outcome, score::applyAsDouble, ExampleBag.COUNT / chosen.size());
      if (moments.size() > 1) {
        moments.forEach(moment -> examples.add(around(outcome, moment)));
      } else {
        examples.add(
            ExampleBag.of(
                outcome, "Predicted " + answer(outcome, finding), finding, score::applyAsDouble));
      }
    }
    return examples;
  }

  private ExampleBag around(Outcome outcome, Instance instance) {
    double second = ExampleBag.middle(instance);
    String finding = likeliest(instance);
    String title =
        "At "
            + Formatting.fixed(second, 1)
            + " s, the probability of "
            + Formatting.label(finding)
            + " is "
            + Formatting.probability(suspicion(instance));
    return new ExampleBag(outcome, title, finding, second, List.of());
  }

  private ExampleBag judged(Outcome outcome, String finding) {
    String title =
        "Labelled "
            + Formatting.label(outcome.bag().label().orElse(""))
            + ", predicted "
            + answer(outcome, finding);
    List<Double> reference = reference(outcome.bag(), finding);
    ExampleBag example =
        ExampleBag.of(outcome, title, finding, instance -> probability(instance, finding))
            .withReference(reference);
    return reference.isEmpty() || calls(outcome.prediction(), finding)
        ? example
        : example.at(reference.get(0));
  }

  private static String answer(Outcome outcome, String finding) {
    Prediction prediction = outcome.prediction();
    String probability = Formatting.probability(probability(prediction, finding));
    return Formatting.label(prediction.label())
        + (prediction.label().equals(finding)
            ? " with probability " + probability
            : " (probability of " + Formatting.label(finding) + ": " + probability + ")");
  }

  private List<Double> reference(Bag bag, String finding) {
    ReferenceLabels.Reference own = study.references().byClass().get(finding);
    if (own == null) {
      return List.of();
    }
    Span span = ScoredDataset.span(bag);
    return own.in(bag).stream()
        .filter(a -> a.duration() < span.duration())
        .map(a -> a.time() + a.duration() / 2)
        .filter(span::contains)
        .toList();
  }

  /** With one finding, examples vary by subject; with several, by class. */
  private String kind(Outcome outcome) {
    return findings.size() == 1
        ? ScoredDataset.source(outcome.bag())
        : outcome.prediction().label();
  }

  private boolean hasFinding(Outcome outcome) {
    return findings.stream().anyMatch(name -> calls(outcome.prediction(), name));
  }

  private List<String> wrong(Outcome outcome) {
    return findings.stream()
        .filter(name -> calls(outcome.prediction(), name) != (truth(outcome, name) == 1))
        .toList();
  }

  private String worst(Outcome outcome) {
    return Collections.max(
        wrong(outcome), Comparator.comparingDouble(name -> error(outcome, name)));
  }

  private double error(Outcome outcome, String name) {
    return Math.abs(truth(outcome, name) - probability(outcome.prediction(), name));
  }

  private double truth(Outcome outcome, String name) {
    return classes.indicators(outcome.bag())[classes.names().indexOf(name)];
  }
}
