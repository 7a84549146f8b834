package org.biomil.inference.internal;

import java.util.LinkedHashMap;
import java.util.Map;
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
    model.threshold().ifPresent(threshold -> summary.put("threshold", threshold));
    summary.put(
        "parameters",
        model.withNetwork(n -> n.graphs().stream().mapToLong(ComputationGraph::numParams).sum()));
    summary.put("seed", provenance.seed());
    summary.put("training data", data(provenance.data()));
    summary.put("settings", provenance.settings());
    summary.put("versions", provenance.versions());
    return summary;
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
