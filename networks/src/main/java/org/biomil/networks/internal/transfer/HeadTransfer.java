package org.biomil.networks.internal.transfer;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.aggregation.internal.layer.FormulaOutputLayer;
import org.biomil.data.internal.labels.Labels;
import org.biomil.networks.internal.head.EventStateLayer;
import org.biomil.networks.internal.head.Head;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.shade.jackson.databind.JsonNode;
import org.nd4j.shade.jackson.databind.ObjectMapper;
import org.nd4j.shade.jackson.databind.node.ObjectNode;

/**
 * Carries a trained graph over to the classes of another head. The hidden layers keep their
 * weights, and so does the classifier of each class that has the same name in both.
 *
 * @param dropout the share of the head's hidden units that the new graph drops in training
 */
public record HeadTransfer(Head from, Head to, double dropout) {
  /** A new class starts near even odds, so that its first gradients do not wreck the encoder. */
  private static final float NEW_WEIGHT_SCALE = 0.1f;

  /** Whether both heads have the same classes. */
  public boolean keepsClasses() {
    return from.target().equals(to.target());
  }

  /** A graph for the new head, whose new weights are drawn from {@code seed}. */
  public ComputationGraph copy(ComputationGraph first, long seed) {
    ComputationGraph graph =
        GraphCopies.of(
            first, seed, layer -> layer instanceof FormulaOutputLayer ? relinked(layer) : layer);
    for (var layer : graph.getLayers()) {
      Layer configuration = layer.conf().getLayer();
      if (configuration instanceof FormulaOutputLayer) {
        var trained = first.getLayer(configuration.getLayerName());
        layer.paramTable().forEach((name, values) -> fill(name, trained.getParam(name), values));
      }
    }
    return graph;
  }

  /** The layer in its saved form, which holds all its other options, with new outputs. */
  private Layer relinked(Layer layer) {
    Layer example =
        to.settings().eventState()
            ? to.eventStateLayer(List.of(new EventStateLayer.Branch(0, 1, List.of())), dropout)
            : to.layer(1).build();
    ObjectMapper mapper = NeuralNetConfiguration.mapper();
    try {
      ObjectNode json = (ObjectNode) mapper.readTree(mapper.writeValueAsString(layer));
      JsonNode outputs = mapper.readTree(mapper.writeValueAsString(example));
      ObjectNode formula = json.findParent("link");
      formula.set("link", outputs.findValue("link"));
      formula.put(formula.has("hiddenDropout") ? "hiddenDropout" : "dropout", dropout);
      json.set("nout", outputs.get("nout"));
      return mapper.readValue(json.toString(), Layer.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void fill(String name, INDArray trained, INDArray fresh) {
    boolean shared =
        keepsClasses() || EncoderSplit.isHidden(name) || name.equals(EventStateLayer.MIX);
    if (trained == null) {
      return;
    } else if (shared && trained.equalShapes(fresh)) {
      fresh.assign(trained);
      return;
    }
    if (fresh.columns() > 1) {
      fresh.muli(NEW_WEIGHT_SCALE);
    }
    copyKnownClasses(trained, fresh);
  }

  /** A classifier's parameter is one or more blocks, each with a row for every class. */
  private void copyKnownClasses(INDArray trained, INDArray fresh) {
    List<String> before = rows(from);
    List<String> after = rows(to);
    int blocks = fresh.rows() / after.size();
    int columns = fresh.columns();
    if (fresh.rows() != blocks * after.size()
        || trained.rows() != blocks * before.size()
        || trained.columns() != columns) {
      return;
    }
    float[] source = Heap.copy(trained);
    float[] values = Heap.copy(fresh);
    for (int row = 0; row < fresh.rows(); row++) {
      int known = Labels.find(after.get(row % after.size()), before);
      if (known >= 0) {
        int at = row / after.size() * before.size() + known;
        System.arraycopy(source, at * columns, values, row * columns, columns);
      }
    }
    try (INDArray filled = Heap.array(values, fresh.shape())) {
      fresh.assign(filled);
    }
  }

  private static List<String> rows(Head head) {
    return head.logistic() || head.settings().eventState()
        ? head.target().findings()
        : head.target().names();
  }
}
