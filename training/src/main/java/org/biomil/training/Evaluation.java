package org.biomil.training;

import java.util.List;
import java.util.Map;
import org.biomil.data.Dataset;
import org.biomil.data.internal.Warnings;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.inference.internal.Description;
import org.biomil.inference.internal.FittedModel;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.Overlap;
import org.biomil.training.internal.metrics.ClassMetrics;
import org.biomil.training.internal.metrics.Metrics;
import org.biomil.training.internal.metrics.Outcome;

/** How a model does on labelled data. */
public final class Evaluation {
  private final Model model;
  private final Dataset data;
  private final Target target;
  private final List<Outcome> outcomes;
  private final List<String> warnings;
  private final Map<String, Double> metrics;

  private Evaluation(Model model, Dataset data, Target target, List<String> warnings) {
    this.model = model;
    this.data = data;
    this.target = target;
    outcomes = Outcome.of(data.bags(), model.predict(data));
    this.warnings = warnings;
    metrics = Metrics.of(target, outcomes);
  }

  /**
   * Predicts {@code data} and scores the result. Logs a warning if it overlaps the training data.
   */
  public static Evaluation of(Model model, Dataset data) {
    Description description = FittedModel.of(model).description();
    List<String> warnings = Overlap.warnings(description.provenance().data(), data);
    warnings.forEach(Warnings::warn);
    return new Evaluation(model, data, description.target(), warnings);
  }

  /**
   * The figures that apply, by name, such as {@code accuracy}, {@code auc}, {@code f1} or {@code
   * mae}. One that the data leaves undefined, as one class does {@code auc}, is absent. Bags with
   * too little usable signal count in none of them but {@code unusable_bags}.
   */
  public Map<String, Double> metrics() {
    return metrics;
  }

  /**
   * The number of bags by true class, then by predicted class; empty unless classes are exclusive.
   */
  public Map<String, Map<String, Integer>> confusion() {
    return target instanceof Target.Classes classes && !classes.multiLabel()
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
