package org.biomil.benchmarks.speed;

import static org.nd4j.linalg.indexing.NDArrayIndex.all;
import static org.nd4j.linalg.indexing.NDArrayIndex.interval;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.ConvUnit;
import org.biomil.networks.conv.Crops;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration.GraphBuilder;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.graph.ElementWiseVertex;
import org.deeplearning4j.nn.conf.graph.MergeVertex;
import org.deeplearning4j.nn.conf.graph.ReshapeVertex;
import org.deeplearning4j.nn.conf.layers.ActivationLayer;
import org.deeplearning4j.nn.conf.layers.BatchNormalization;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.GlobalPoolingLayer;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.conf.layers.LossLayer;
import org.deeplearning4j.nn.conf.layers.PoolingType;
import org.deeplearning4j.nn.conf.layers.SubsamplingLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.api.MultiDataSet;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.learning.config.Adam;
import org.nd4j.linalg.lossfunctions.LossFunctions.LossFunction;

/** One of biomil's graphs rebuilt from DL4J's own layers, on crops that are cut beforehand. */
final class StockGraph {
  /** Added to the logits of crops that are only padding. */
  private static final double ABSENT = -1e4;

  private final ComputationGraph source;
  private final ConvTrunk trunk;
  private final GraphBuilder builder =
      new NeuralNetConfiguration.Builder()
          .updater(new Adam(Worker.LEARNING_RATE))
          .activation(Activation.IDENTITY)
          .graphBuilder();
  private final Map<String, INDArray> weights = new HashMap<>();
  private final Map<String, Long> taken = new HashMap<>();
  private final List<INDArray> inputs = new ArrayList<>();
  private final INDArray labels;
  private final ComputationGraph graph;
  private String top = "";
  private int vertices;

  StockGraph(ComputationGraph source, MultiDataSet batch) {
    this.source = source;
    this.trunk = (ConvTrunk) source.getLayer("trunk").getConfig();
    this.labels = batch.getLabels(0);
    INDArray crops = cut(batch.getFeatures(0));
    top = input(crops.reshape(crops.size(0), crops.size(1), crops.size(2), 1));
    units();
    if (trunk.readout().levels().isEmpty()) {
      reshape((int) crops.size(0), trunk.features());
    } else {
      add(
          new GlobalPoolingLayer.Builder(trunk.readout().mean() ? PoolingType.AVG : PoolingType.MAX)
              .build());
    }
    if (source.paramTable().containsKey("aggregation_map0.w")) {
      classify(batch, (int) crops.size(0));
      add(new LossLayer.Builder(LossFunction.XENT).activation(Activation.SIGMOID).build());
    } else {
      add(new LossLayer.Builder(LossFunction.L1).activation(Activation.IDENTITY).build());
    }
    graph = new ComputationGraph(builder.setOutputs(top).build());
    graph.init();
    weights.forEach(
        (name, values) ->
            graph
                .getParam(name)
                .assign(values.dup('c').reshape('c', graph.getParam(name).shape())));
  }

  INDArray infer() {
    return graph.outputSingle(inputs.toArray(INDArray[]::new));
  }

  void train() {
    graph.fit(inputs.toArray(INDArray[]::new), new INDArray[] {labels});
  }

  /** [bags crops, channels, width]. */
  private INDArray cut(INDArray signals) {
    Crops crops = trunk.crops();
    if (crops == null || crops.kind() == Crops.Kind.WHOLE) {
      return signals;
    }
    INDArray[] each =
        IntStream.range(0, crops.count((int) signals.size(2)))
            .map(k -> k * crops.stride())
            .mapToObj(
                start -> signals.get(all(), all(), interval(start, start + crops.width())).dup('c'))
            .toArray(INDArray[]::new);
    return Nd4j.stack(1, each).reshape('c', -1, trunk.channels(), crops.width());
  }

  private void units() {
    List<String> unitInputs = new ArrayList<>();
    int channels = trunk.channels();
    for (ConvUnit unit : trunk.units()) {
      unitInputs.add(top);
      int maps = unit.maps();
      add(
          new ConvolutionLayer.Builder(unit.width(), 1)
              .nIn(channels)
              .nOut(maps)
              .stride(unit.stride(), 1)
              .padding(unit.zerosBefore(), 0)
              .hasBias(!unit.batchNorm())
              .build());
      weights.put(top + "_W", take("W", (long) maps * channels * unit.width()));
      if (unit.batchNorm()) {
        add(new BatchNormalization.Builder().nIn(maps).nOut(maps).useLogStd(false).build());
        long from = taken.getOrDefault("running", 0L) + source.getParam("trunk_gamma").length();
        weights.put(
            top + "_var", source.getParam("trunk_running").get(interval(from, from + maps)));
        weights.put(top + "_mean", take("running", maps));
        weights.put(top + "_gamma", take("gamma", maps));
      }
      weights.put(top + (unit.batchNorm() ? "_beta" : "_b"), take("b", maps));
      if (unit.skip() > 0) {
        sum(unitInputs.get(unitInputs.size() - unit.skip()));
      }
      if (unit.relu()) {
        add(new ActivationLayer(Activation.RELU));
      }
      if (unit.pool() > 1) {
        add(
            new SubsamplingLayer.Builder(unit.average() ? PoolingType.AVG : PoolingType.MAX)
                .kernelSize(unit.pool(), 1)
                .stride(unit.pool(), 1)
                .build());
      }
      channels = maps;
    }
  }

  /** A perceptron on each crop, then the largest logit of each bag. */
  private void classify(MultiDataSet batch, int crops) {
    int bags = (int) labels.size(0);
    if (batch.numFeatureArrays() > 1) {
      String measures =
          input(batch.getFeatures(1).permute(0, 2, 1).dup('c').reshape('c', crops, -1));
      builder.addVertex("merged", new MergeVertex(), top, measures);
      top = "merged";
    }
    dense("aggregation_hidden0", Activation.RELU);
    dense("aggregation_map0", Activation.IDENTITY);
    INDArray present = batch.getFeaturesMaskArray(batch.numFeatureArrays() - 1);
    if (present != null) {
      sum(input(present.rsub(1).muli(ABSENT).reshape('c', crops, 1)));
    }
    reshape(bags, 1, crops / bags);
    add(new GlobalPoolingLayer.Builder(PoolingType.MAX).build());
  }

  private void dense(String name, Activation activation) {
    INDArray matrix = source.getParam(name + ".w");
    add(
        new DenseLayer.Builder()
            .nIn(matrix.size(1))
            .nOut(matrix.size(0))
            .activation(activation)
            .build());
    weights.put(top + "_W", matrix.transpose());
    weights.put(top + "_b", source.getParam(name + ".b"));
  }

  private INDArray take(String parameter, long count) {
    long end = taken.merge(parameter, count, Long::sum);
    return source.getParam("trunk_" + parameter).get(interval(end - count, end));
  }

  private String input(INDArray values) {
    inputs.add(values);
    builder.addInputs("input" + inputs.size());
    return "input" + inputs.size();
  }

  private void add(Layer layer) {
    String below = top;
    builder.addLayer(next(), layer, below);
  }

  private void sum(String other) {
    String below = top;
    builder.addVertex(next(), new ElementWiseVertex(ElementWiseVertex.Op.Add), below, other);
  }

  private void reshape(int... shape) {
    String below = top;
    builder.addVertex(next(), new ReshapeVertex(shape), below);
  }

  private String next() {
    top = "v" + vertices++;
    return top;
  }
}
