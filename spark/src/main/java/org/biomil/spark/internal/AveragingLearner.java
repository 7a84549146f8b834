package org.biomil.spark.internal;

import java.util.Collections;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.biomil.networks.internal.Graphs;
import org.biomil.training.internal.descent.Learner;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.spark.impl.graph.SparkComputationGraph;
import org.deeplearning4j.spark.impl.paramavg.ParameterAveragingTrainingMaster;
import org.deeplearning4j.spark.impl.paramavg.ParameterAveragingTrainingResult;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * Synchronous parameter averaging. In each round every shard takes a few steps from the same point,
 * and dl4j-spark's training master averages the parameters and Adam's moments into the driver's
 * graph. The steps are biomil's own: the stock worker would shuffle finished batches over the
 * network, and knows nothing of augmentation or the schedule.
 */
final class AveragingLearner implements Learner {
  private final Session session;
  private final MemberTasks tasks;
  private final JavaRDD<Integer> shards;
  private final ComputationGraph graph;
  private final Master master;
  private final SparkComputationGraph distributed;
  private final int heldOut;
  private final int steps;

  /** Has the executors of {@code shards} read their bags, of which {@code heldOut} validate. */
  AveragingLearner(
      Session session,
      MemberTasks tasks,
      JavaRDD<Integer> shards,
      ComputationGraph graph,
      Master master,
      int heldOut) {
    this.session = session;
    this.tasks = tasks;
    this.shards = shards;
    this.graph = graph;
    this.master = master;
    this.heldOut = heldOut;
    distributed = new SparkComputationGraph(session.context(), graph, master);
    steps = Collections.max(session.collect(shards, tasks.prepare(Graphs.parameters(graph))));
  }

  @Override
  public void start(float[] moments) {
    state().assign(Nd4j.createFromArray(moments).reshape(state().shape()));
  }

  @Override
  public Map<String, Double> epoch(int epoch) {
    int rounds = 1 + (steps - 1) / master.getAveragingFrequency();
    double loss = 0;
    for (int round = 0; round < rounds; round++) {
      var train = tasks.train(Graphs.parameters(graph), moments(), epoch, round, rounds);
      loss += session.call(() -> master.average(distributed, shards.map(train)));
    }
    // The last digits of the sum depend on which task finished first.
    return Map.of(LOSS, (double) (float) loss);
  }

  @Override
  public double validationLoss() {
    return session.collect(shards, tasks.validate(Graphs.parameters(graph))).stream()
            .mapToDouble(sum -> sum)
            .sum()
        / heldOut;
  }

  @Override
  public float[] moments() {
    return state().toFloatVector();
  }

  @Override
  public int steps() {
    return steps;
  }

  private INDArray state() {
    return graph.getUpdater().getStateViewArray();
  }

  /** Opens the averaging step of dl4j-spark's master to results made elsewhere. */
  static final class Master extends ParameterAveragingTrainingMaster {
    Master(int shards, int batchSize, int stepsPerRound) {
      super(true, shards, 1, batchSize, stepsPerRound, 0);
    }

    /** Runs the round, sets the graph to the mean of its results and returns their mean score. */
    double average(SparkComputationGraph graph, JavaRDD<ParameterAveragingTrainingResult> results) {
      processResults(null, graph, results, 1, 1);
      return graph.getScore();
    }
  }
}
