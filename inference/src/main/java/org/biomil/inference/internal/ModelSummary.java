package org.biomil.inference.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.networks.internal.Concentration;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Target;
import org.deeplearning4j.nn.graph.ComputationGraph;

/** Describes a model for {@code biomil inspect}. */
public final class ModelSummary {
  private ModelSummary() {}

  /** The facts about {@code model}, in reading order. */
  public static Map<String, Object> of(FittedModel model) {
    Description description = model.description();
    Provenance provenance = description.provenance();
    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("kind", "model");
    summary.put("model", model.name());
    summary.put("format", ModelFile.FORMAT);
    if (description.inputs() instanceof ChannelInputs channels) {
      summary.put("channels", channels.names());
      summary.put("units", channels.units());
    } else if (description.inputs() instanceof FeatureInputs features) {
      summary.put("features", features.names().isEmpty() ? features.width() : features.names());
    }
    if (description.target() instanceof Target.Classes classes) {
      summary.put("classes", classes.names());
    } else if (description.target() instanceof Target.Grades grades) {
      summary.put("grades", grades.names());
    }
    summary.putAll(concentrations(model));
    summary.putAll(decision(model));
    summary.put(
        "parameters",
        model.withNetwork(n -> n.graphs().stream().mapToLong(ComputationGraph::numParams).sum()));
    summary.put("seed", provenance.seed());
    summary.put("training data", data(provenance.data()));
    if (!provenance.ancestors().isEmpty()) {
      summary.put(
          "pre-training data",
          provenance.ancestors().stream().map(first -> data(first.data())).toList());
    }
    summary.putAll(heldOut(model));
    summary.put("settings", provenance.settings());
    summary.put("versions", provenance.versions());
    return summary;
  }

  /** Whether each finding is a state or consists of events, if the model has learned that. */
  private static Map<String, Object> concentrations(FittedModel model) {
    Map<String, Concentration> learned = model.withNetwork(Network::concentrations);
    List<Map<String, Object>> rows = new ArrayList<>();
    for (String name : model.classes()) {
      Concentration concentration = learned.get(name);
      if (concentration != null) {
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("class", name);
        row.put("kind", concentration.state() ? "state" : "event");
        row.put("share of instances", rounded(concentration.share()));
        row.put("burden", concentration.state() ? "share of usable time" : "events per hour");
        rows.add(row);
      }
    }
    return rows.isEmpty() ? Map.of() : Map.of("concentration", rows);
  }

  /** The threshold, or each class's threshold or weight; empty for a model without classes. */
  public static Map<String, Object> decision(FittedModel model) {
    Decision decision = model.description().decision();
    Map<String, Object> summary = new LinkedHashMap<>();
    model.threshold().ifPresent(threshold -> summary.put("threshold", threshold));
    if (!decision.thresholds().isEmpty()) {
      summary.put("thresholds", byClass(model, decision.thresholds()));
    }
    if (!decision.weights().isEmpty()) {
      summary.put("class weights", byClass(model, decision.weights()));
    }
    return summary;
  }

  /** The held-out figures beside those of guessing, and the warnings, if the model has any. */
  public static Map<String, Object> heldOut(FittedModel model) {
    Provenance.HeldOut heldOut = model.description().provenance().heldOut();
    Map<String, Object> summary = new LinkedHashMap<>();
    if (heldOut.bags() > 0) {
      Map<String, Object> facts = new LinkedHashMap<>();
      facts.put("bags", heldOut.bags());
      facts.put("subjects", heldOut.subjects());
      facts.put("figures", heldOut.figures().stream().map(ModelSummary::row).toList());
      summary.put("held out", facts);
    }
    if (!heldOut.warnings().isEmpty()) {
      summary.put("warnings", heldOut.warnings());
    }
    return summary;
  }

  private static Map<String, Object> row(Provenance.HeldOut.Margin figure) {
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("figure", figure.name());
    row.put("model", rounded(figure.model()));
    row.put("guessing", rounded(figure.guessing()));
    return row;
  }

  private static Map<String, Double> byClass(FittedModel model, List<Double> values) {
    Map<String, Double> byClass = new LinkedHashMap<>();
    for (int c = 0; c < values.size(); c++) {
      byClass.put(model.classes().get(c), values.get(c));
    }
    return byClass;
  }

  private static double rounded(double figure) {
    return Double.isFinite(figure)
        ? new BigDecimal(figure, new MathContext(3)).doubleValue()
        : figure;
  }

  private static Map<String, Object> data(Provenance.TrainingData data) {
    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("name", data.name());
    summary.put("bags", data.bags());
    summary.put(
        "subjects", data.subjects().isEmpty() ? data.sources().size() : data.subjects().size());
    summary.put("hash", data.hash());
    return summary;
  }
}
