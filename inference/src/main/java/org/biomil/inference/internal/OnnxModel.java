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
  /** The metadata entry that is {@code true} if every step is inside the graph. */
  public static final String RAW = "raw";

  private final OnnxGraph graph = new OnnxGraph();
  private final Description description;
  private final DecisionExport decision;
  private final List<String> columns;

  private OnnxModel(Description description) {
    this.description = description;
    decision = new DecisionExport(description.decision(), description.target());
    columns =
        description.target() instanceof Target.Classes classes
            ? classes.names()
            : List.of("estimate", "lower", "upper");
  }

  /** The ONNX file of {@code model}, for batches of bags that are ready for its network. */
  public static byte[] bytes(FittedModel model) {
    OnnxModel onnx = new OnnxModel(model.description());
    onnx.addScores(model.withNetwork(network -> onnx.exportable(network).export(onnx.graph)));
    return onnx.finish();
  }

  /** The ONNX file of {@code model}, from one bag as it was recorded to its label and events. */
  public static byte[] rawBytes(FittedModel model) {
    OnnxModel onnx = new OnnxModel(model.description());
    return model.withNetwork(onnx::raw);
  }

  private byte[] raw(Network network) {
    graph.fixSize("batch", 1);
    graph.note(RAW, "true");
    Exportable exportable = exportable(network);
    if (exportable instanceof Exportable.OfSignals signals) {
      addSignal(new UsableScoringExport(graph, description, network, signals));
    } else {
      addLabel(addScores(exportable.export(graph)), graph.longs(1).above(0));
    }
    graph.output("columns", graph.strings(columns), "as in the metadata", columns.size());
    return finish();
  }

  private void addSignal(UsableScoringExport scored) {
    Exportable.Timeline timeline = scored.timeline;
    Wire bag = addScores(timeline.outputs());
    graph.output("times", timeline.times(), "of each instance, in seconds", "instances");
    addLabel(bag, scored.answered);
    graph.output(
        "events",
        decision.events(timeline, scored.states),
        "time in seconds, column, probability and instance",
        "events",
        4);
    graph.output("usable", scored.share, "the share of the signal that could be read", 1);
    graph.output("unusable", timeline.unusable(), "start and end in seconds", "stretches", 2);
  }

  private void addLabel(Wire bag, Wire answered) {
    Wire label = decision.labels(bag.squeeze(0), answered);
    graph.output("label", label, "the predicted classes; empty without an answer", "labels");
  }

  /** Declares the outputs of every graph, and gives the bag's. */
  private Wire addScores(Exportable.Outputs scores) {
    Wire bag = decision.calibrate(scores.bag(), 1);
    graph.output("bag", bag, "see the metadata entry columns", "batch", columns.size());
    graph.output(
        "instances",
        decision.calibrate(scores.instances(), 2),
        "as bag, for each instance",
        "batch",
        "instances",
        columns.size());
    scores
        .weights()
        .ifPresent(w -> graph.output("weights", w, "attention weights", "batch", "instances"));
    scores
        .spans()
        .ifPresent(
            spans -> graph.output("spans", spans, "start and end in seconds", "instances", 2));
    return bag;
  }

  private Exportable exportable(Network network) {
    if (network instanceof Exportable exportable) {
      return exportable;
    }
    throw new BadInputException(
        "the model "
            + description.name()
            + " cannot be exported to ONNX, which covers the neural networks; "
            + "deploy it with the biomil-inference library");
  }

  private byte[] finish() {
    graph.note("columns", json(columns));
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
    return graph.toBytes(Version.BIOMIL);
  }

  private static String json(Object value) {
    return new String(Json.bytes(value), StandardCharsets.UTF_8);
  }
}
