package org.biomil.aggregation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.biomil.aggregation.AggregationLayer.LayerBuilder;
import org.biomil.aggregation.internal.rules.BuiltInRules;
import org.deeplearning4j.nn.api.MaskState;
import org.deeplearning4j.nn.api.layers.IOutputLayer;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.WorkspaceMode;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.learning.config.Adam;

/** Graphs of one layer, and batches for them. */
final class Fixtures {
  /** Every rule, and every option that changes a rule's formula. */
  static final List<String> RULES = rules();

  private Fixtures() {}

  private static List<String> rules() {
    List<String> rules = new ArrayList<>(new TreeSet<>(BuiltInRules.rules().keySet()));
    rules.addAll(
        List.of(
            "rank-range:m1=2,m2=3,learn=true",
            "top-k:k=2,weights=3/1",
            "attention:size=3,per-class=true",
            "noisy-or:m1=2,m2=4",
            "generalised-mean:learn=true",
            "log-sum-exp:r=4,learn=true,m2=3",
            "even-add:m1=2"));
    return rules;
  }

  /** A logistic, a multi-label and two softmax layers. */
  static List<LayerBuilder> outputs(int features, String rule) {
    Supplier<LayerBuilder> layer = () -> AggregationLayer.builder(features).rule(rule);
    return List.of(
        layer.get().logistic(),
        layer.get().multiLabel(3),
        layer.get().softmax(3, 2),
        layer.get().softmax(3));
  }

  static ComputationGraph graph(LayerBuilder layer) {
    return graph(layer, DataType.FLOAT);
  }

  static ComputationGraph graph(LayerBuilder layer, DataType type) {
    ComputationGraph graph =
        new ComputationGraph(
            new NeuralNetConfiguration.Builder()
                .seed(1)
                .dataType(type)
                .updater(new Adam(0.05))
                .trainingWorkspaceMode(WorkspaceMode.NONE)
                .inferenceWorkspaceMode(WorkspaceMode.NONE)
                .graphBuilder()
                .addInputs("in")
                .addLayer("out", layer.build(), "in")
                .setOutputs("out")
                .build());
    graph.init();
    return graph;
  }

  /** A layer whose input is the logits of {@code outputs} classes. */
  static LayerBuilder onLogits(int outputs, String rule) {
    return AggregationLayer.builder(outputs)
        .rule(rule)
        .multiLabel(outputs)
        .level(AggregationLayer.Level.LOGITS);
  }

  /** The result for one bag given as {@code [channel][instance]}. */
  static double[] output(ComputationGraph graph, double[]... bag) {
    return graph.outputSingle(Nd4j.createFromArray(new double[][][] {bag})).toDoubleVector();
  }

  static double[] logits(double... probabilities) {
    return Arrays.stream(probabilities).map(p -> Math.log(p / (1 - p))).toArray();
  }

  static double[] flat(INDArray array) {
    return array.castTo(DataType.DOUBLE).dup('c').data().asDouble();
  }

  static INDArray random(SplittableRandom random, double bound, long... shape) {
    long size = Arrays.stream(shape).reduce(1, (a, b) -> a * b);
    return Nd4j.createFromArray(random.doubles(size, -bound, bound).toArray()).reshape('c', shape);
  }

  /** Three bags of 6, 1 and 4 instances; the last has gaps. */
  static INDArray mask() {
    return Nd4j.createFromArray(
        new float[][] {{1, 1, 1, 1, 1, 1}, {1, 0, 0, 0, 0, 0}, {0, 1, 1, 0, 1, 1}});
  }

  /** Labels for the bags of {@link #mask()}. */
  static INDArray labels(int outputs) {
    return Nd4j.createFromArray(
        outputs == 1
            ? new float[][] {{1}, {0}, {0}}
            : new float[][] {{0, 1, 0}, {1, 0, 0}, {0, 0, 1}});
  }

  /** The mean loss, and the gradients of the summed loss for the parameters and for the input. */
  record Step(double loss, double[] parameters, double[] input) {}

  static Step step(ComputationGraph graph, INDArray input, INDArray mask, INDArray labels) {
    var memory = LayerWorkspaceMgr.noWorkspaces();
    var layer = (IOutputLayer) graph.getLayer("out");
    if (graph.getFlattenedGradients() == null) {
      graph.initGradientsView();
    }
    layer.setInput(input, memory);
    layer.feedForwardMaskArray(mask, MaskState.Active, (int) input.size(0));
    layer.setLabels(labels);
    INDArray epsilon = layer.backpropGradient(null, memory).getSecond();
    double[] parameters =
        graph.numParams() == 0 ? new double[0] : flat(graph.getFlattenedGradients());
    return new Step(layer.computeScore(0, true, memory), parameters, flat(epsilon));
  }
}
