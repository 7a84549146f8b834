package org.biomil.inference.internal;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.onnx.Exportable;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.biomil.networks.internal.onnx.Wire;

/** A family's ONNX graph with what all families share: calibration, outputs and metadata. */
public final class OnnxModel {
  private OnnxModel() {}

  /** The ONNX file of {@code model}. */
  public static byte[] bytes(FittedModel model) {
    Description description = model.description();
    OnnxGraph graph = new OnnxGraph();
    Exportable.Outputs raw = model.withNetwork(network -> export(network, graph, description));
    Wire bag = raw.bag();
    Wire instances = raw.instances();
    List<String> columns = List.of("estimate", "lower", "upper");
    if (description.target() instanceof Target.Classes classes) {
      columns = classes.names();
      bag = calibrate(bag, 1, description.decision(), classes);
      instances = calibrate(instances, 2, description.decision(), classes);
    }
    graph.output("bag", bag, "see the metadata entry columns", "batch", columns.size());
    graph.output(
        "instances", instances, "as bag, for each instance", "batch", "instances", columns.size());
    raw.weights()
        .ifPresent(w -> graph.output("weights", w, "attention weights", "batch", "instances"));
    raw.spans()
        .ifPresent(
            spans -> graph.output("spans", spans, "start and end in seconds", "instances", 2));
    graph.note("columns", json(columns));
    describe(graph, description);
    return graph.toBytes(Version.BIOMIL);
  }

  private static Exportable.Outputs export(Network network, OnnxGraph graph, Description model) {
    if (network instanceof Exportable exportable) {
      return exportable.export(graph);
    }
    throw new BadInputException(
        "the model "
            + model.name()
            + " cannot be exported to ONNX, which covers the neural networks; "
            + "deploy it with the biomil-inference library");
  }

  private static void describe(OnnxGraph graph, Description description) {
    graph.note("model", description.name());
    graph.note("settings", json(description.settings()));
    if (description.target() instanceof Target.Classes classes) {
      graph.note("classes", json(classes.names()));
      graph.note("multi_label", Boolean.toString(classes.multiLabel()));
      if (classes.multiLabel() || Decision.isBinary(classes)) {
        graph.note("threshold", Double.toString(description.decision().threshold()));
      }
      if (!description.decision().thresholds().isEmpty()) {
        graph.note("thresholds", json(description.decision().thresholds()));
      }
      if (!description.decision().weights().isEmpty()) {
        graph.note("class_weights", json(description.decision().weights()));
      }
    }
    if (description.inputs() instanceof ChannelInputs channels) {
      graph.note("channels", json(channels.names()));
      graph.note("units", json(channels.units()));
    } else if (description.inputs() instanceof FeatureInputs features) {
      graph.note("features", json(features.names()));
    }
  }

  /** {@link Decision#calibrate(Target.Classes, double[])} along {@code axis}. */
  private static Wire calibrate(Wire p, int axis, Decision decision, Target.Classes classes) {
    if (decision.slope() == 1 && decision.offset() == 0) {
      return p;
    } else if (classes.multiLabel()) {
      return logit(p, p.like(1).minus(p), decision).plus(decision.offset()).sigmoid();
    } else if (Decision.isBinary(classes)) {
      Wire logit =
          logit(p.slice(axis, 1, 2), p.slice(axis, 0, 1), decision).plus(decision.offset());
      return logit.apply("Neg").concat(axis, logit).sigmoid();
    }
    Wire powers = logit(p, p.max(axis), decision).apply("Exp");
    return powers.over(powers.sum(axis));
  }

  private static Wire logit(Wire yes, Wire no, Decision decision) {
    return yes.atLeast(Decision.TINY)
        .over(no.atLeast(Decision.TINY))
        .apply("Log")
        .times(decision.slope());
  }

  private static String json(Object value) {
    return new String(Json.bytes(value), StandardCharsets.UTF_8);
  }
}
