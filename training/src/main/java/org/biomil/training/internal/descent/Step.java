package org.biomil.training.internal.descent;

import java.util.function.DoubleSupplier;
import org.biomil.networks.internal.GraphPasses;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.dataset.api.MultiDataSet;

/** One step of gradient descent on one graph: the forward pass, the backward pass and Adam. */
public final class Step {
  private final ComputationGraph graph;
  private final Adam adam;
  private final Runnable afterUpdate;

  /** Steps that go on from {@code moments}, which are as {@link #moments()} gives them. */
  public Step(ComputationGraph graph, double weightDecay, float[] moments) {
    this(graph, weightDecay, moments, () -> {});
  }

  /** Likewise, running {@code afterUpdate} before the graph's listeners hear of each step. */
  Step(ComputationGraph graph, double weightDecay, float[] moments, Runnable afterUpdate) {
    this.afterUpdate = afterUpdate;
    this.graph = graph;
    this.adam = Adam.of(graph, weightDecay, moments);
  }

  /** Takes step {@code index}, counted from 0, and returns the loss before it. */
  public double take(MultiDataSet batch, int index, double learningRate) {
    return take(
        () -> GraphPasses.computeGradient(graph, batch),
        batch.getFeatures(0).size(0),
        index,
        learningRate);
  }

  /** Likewise, where {@code passes} leaves the gradient of so many bags and returns their loss. */
  public double take(DoubleSupplier passes, long bags, int index, double learningRate) {
    graph.getConfiguration().setIterationCount(index);
    double loss = passes.getAsDouble();
    graph.getListeners().forEach(listener -> listener.onGradientCalculation(graph));
    adam.update(index + 1, learningRate, 1.0 / (double) bags);
    afterUpdate.run();
    graph
        .getListeners()
        .forEach(listener -> listener.iterationDone(graph, index, graph.getEpochCount()));
    return loss;
  }

  /** Adam's first moments of all parameters, then the second. */
  public float[] moments() {
    return adam.moments();
  }
}
