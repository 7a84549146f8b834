package org.biomil.training;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.inference.internal.Description;
import org.biomil.inference.internal.FittedModel;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.Overlap;
import org.biomil.training.internal.metrics.ClassMetrics;
import org.biomil.training.internal.metrics.Metrics;
import org.biomil.training.internal.metrics.Outcome;
import org.biomil.training.internal.metrics.ReferenceLabels;

/** How a model does on labelled data. */
public final class Evaluation {
  private final Model model;
  private final Dataset data;
  private final Target target;
  private final List<Outcome> outcomes;
  private final List<String> warnings;
  private final ReferenceLabels references;
  private final Map<String, Double> metrics;

  private Evaluation(
      Model model,
      Dataset data,
      Target target,
      List<String> warnings,
      Map<String, List<String>> named) {
    this.model = model;
    this.data = data;
    this.target = target;
    ReferenceLabels.requireFindings(target, named.keySet());
    outcomes = Outcome.of(data.bags(), model.predict(data));
    this.warnings = warnings;
    references = ReferenceLabels.of(target, outcomes, named);
    if (!Outcome.anyLabelled(outcomes)
        && references.byClass().isEmpty()
        && !references.notes().isEmpty()) {
      throw new BadInputException(
          data.name() + ": its bags have no labels, and " + references.notes().get(0));
    }
    references.notes().forEach(Warnings::warn);
    metrics = Metrics.of(target, outcomes, references);
  }

  /**
   * Predicts {@code data} and scores the result. Logs a warning if it overlaps the training data.
   */
  public static Evaluation of(Model model, Dataset data) {
    return of(model, data, Map.of());
  }

  /**
   * Likewise, saying which reference annotations a class stands for, as in {@code Map.of("A",
   * List.of("AFIB"))}. For other classes it is inferred, where the bags' labels bear it out. If no
   * bag has a label, events and episodes alone are scored.
   */
  public static Evaluation of(
      Model model, Dataset data, Map<String, List<String>> referenceLabels) {
    Description description = FittedModel.of(model).description();
    List<String> warnings = Overlap.warnings(description.provenance(), data);
    warnings.forEach(Warnings::warn);
    description.provenance().heldOut().warnings().forEach(Warnings::warn);
    return new Evaluation(model, data, description.target(), warnings, referenceLabels);
  }

  /**
   * The figures that apply, by name, such as {@code accuracy}, {@code auc}, {@code f1} or {@code
   * mae}. One that the data leaves undefined, as one class does {@code auc}, is absent. Bags with
   * too little usable signal count in none of them but {@code unusable_bags}. Shares run from 0 to
   * 1, and errors are in the labels' units or, for heart rates, beats per minute.
   */
  public Map<String, Double> metrics() {
    return metrics;
  }

  /**
   * The number of bags by true class, then by predicted class; empty unless classes are exclusive.
   */
  public Map<String, Map<String, Integer>> confusion() {
    return target instanceof Target.Classes classes
            && !classes.multiLabel()
            && Outcome.anyLabelled(outcomes)
        ? ClassMetrics.confusion(classes, outcomes)
        : Map.of();
  }

  /** The predictions that were scored, in the data's order. */
  public List<Prediction> predictions() {
    return outcomes.stream().map(Outcome::prediction).toList();
  }

  /** A sentence for each way in which the data overlaps the training data. */
  public List<String> warnings() {
    return warnings;
  }

  /** By class, the labels of the annotations that its events or episodes were scored against. */
  public Map<String, List<String>> referenceLabels() {
    Map<String, List<String>> labels = new LinkedHashMap<>();
    references.byClass().forEach((name, own) -> labels.put(name, List.copyOf(own.labels())));
    return Collections.unmodifiableMap(labels);
  }

  Model model() {
    return model;
  }

  Dataset data() {
    return data;
  }

  @Override
  public String toString() {
    return "Evaluation " + metrics;
  }
}
