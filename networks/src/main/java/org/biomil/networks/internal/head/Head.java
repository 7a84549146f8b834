package org.biomil.networks.internal.head;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.aggregation.AggregationLayer;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.aggregation.internal.layer.BagFormula;
import org.biomil.aggregation.internal.layer.Link;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.labels.Labels;
import org.biomil.data.internal.messages.Suggestions;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Target;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Translates between a family's classes and the outputs of its {@link AggregationLayer}. */
public record Head(Target.Classes target, HeadSettings settings) {
  /** Whether two classes share one output, the probability of the second. */
  public boolean logistic() {
    return !target.multiLabel()
        && target.names().size() == 2
        && !settings.softmax()
        && !List.of(0).equals(prioritised());
  }

  /** The layer for instances of {@code features} numbers, open to further settings. */
  public AggregationLayer.LayerBuilder layer(int features) {
    AggregationLayer.LayerBuilder layer =
        AggregationLayer.builder(features)
            .rule(settings.aggregation())
            .maps(settings.maps(), settings.globalAggregation())
            .recurrent(settings.recurrence());
    int classes = target.names().size();
    if (target.multiLabel()) {
      if (!settings.prioritised().isEmpty()) {
        throw new BadInputException(
            "prioritised applies to exclusive classes, not to multi-label data");
      }
      return layer.multiLabel(classes);
    }
    return logistic()
        ? layer.logistic()
        : layer.softmax(classes, prioritised().stream().mapToInt(j -> j).toArray());
  }

  /** The layer that learns each class as an event or a state. */
  public EventStateLayer eventStateLayer(List<EventStateLayer.Branch> branches, double dropout) {
    int classes = target.names().size();
    Link link =
        target.multiLabel() || logistic()
            ? new Link(logistic() ? 1 : classes, List.of())
            : new Link(classes, IntStream.range(1, classes).boxed().toList());
    return new EventStateLayer(link, branches, dropout);
  }

  /** The labels of {@code bags} as the layer takes them. */
  public INDArray labels(List<Bag> bags) {
    float[] labels = labelValues(bags);
    return Heap.array(labels, bags.size(), labels.length / bags.size());
  }

  /** Those labels in row-major order. */
  public float[] labelValues(List<Bag> bags) {
    int first = logistic() ? 1 : 0;
    int outputs = target.names().size() - first;
    float[] labels = new float[bags.size() * outputs];
    for (int b = 0; b < bags.size(); b++) {
      double[] indicators = target.indicators(bags.get(b));
      for (int j = 0; j < outputs; j++) {
        labels[b * outputs + j] = (float) indicators[first + j];
      }
    }
    return labels;
  }

  /**
   * One probability per class for each bag and instance, and any attention weights.
   *
   * @param sizes how many instances each bag has, which come before its padding
   */
  public List<Scores> read(HeadOutputs given, int[] sizes) {
    float[] bags = given.bags();
    float[] local = given.report(BagFormula.INSTANCES);
    int outputs = bags.length / sizes.length;
    int length = local.length / bags.length;
    float[] attention = given.report(BagFormula.WEIGHTS);
    float[] bagRest = given.report(BagFormula.COMPLEMENTS);
    float[] localRest = given.report(BagFormula.INSTANCE_COMPLEMENTS);
    List<Scores> scores = new ArrayList<>();
    for (int b = 0; b < sizes.length; b++) {
      double[][] rows = new double[sizes[b]][];
      double[] weights = new double[attention.length == 0 ? 0 : sizes[b]];
      for (int t = 0; t < rows.length; t++) {
        rows[t] = classes(local, localRest, b * outputs * length + t, length);
      }
      for (int t = 0; t < weights.length; t++) {
        weights[t] = attention[b * length + t];
      }
      scores.add(
          Scores.of(
              classes(bags, bagRest, b * outputs, 1),
              new Scores.Instances(rows, new double[0], new double[0], weights, Map.of())));
    }
    return scores;
  }

  /** Complements keep apart the probabilities that a float would round to 1. */
  private double[] classes(float[] outputs, float[] complements, int start, int stride) {
    double[] probabilities = new double[target.names().size()];
    if (!target.multiLabel() && complements.length > 0) {
      return new double[] {
        precise(complements, outputs, start), precise(outputs, complements, start)
      };
    }
    Arrays.setAll(probabilities, j -> precise(outputs, complements, start + j * stride));
    return probabilities;
  }

  private static double precise(float[] outputs, float[] complements, int at) {
    return complements.length > 0 && outputs[at] > 0.5 ? 1.0 - complements[at] : outputs[at];
  }

  private List<Integer> prioritised() {
    List<Integer> indices = new ArrayList<>();
    for (String name : settings.prioritised()) {
      int index = Labels.find(name, target.names());
      if (index < 0) {
        throw Suggestions.unknown("prioritised class", name, target.names());
      }
      indices.add(index);
    }
    return indices;
  }
}
