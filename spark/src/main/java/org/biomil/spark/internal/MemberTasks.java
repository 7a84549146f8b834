package org.biomil.spark.internal;

import java.io.Serializable;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.biomil.networks.internal.Graphs;
import org.biomil.training.internal.descent.Learner;
import org.biomil.training.internal.descent.LocalLearner;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.spark.impl.paramavg.ParameterAveragingTrainingResult;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * What executors do for one ensemble member, each as a function of a shard's number.
 *
 * @param fit tells this fit from any other
 */
record MemberTasks(String fit, List<Broadcast<Shard>> shards, int member) implements Serializable {
  /** Reads and preprocesses the shard, and gives its steps per epoch. */
  Function<Integer, Integer> prepare(float[] parameters) {
    return shard -> use(shard, parameters, (learner, graph) -> learner.steps());
  }

  /** Trains one of the {@code rounds} of an epoch. The score is its share of the epoch's loss. */
  Function<Integer, ParameterAveragingTrainingResult> train(
      float[] parameters, float[] moments, int epoch, int round, int rounds) {
    return shard ->
        use(
            shard,
            parameters,
            (learner, graph) -> {
              learner.start(moments);
              double loss = learner.part(epoch, round, rounds).getOrDefault(Learner.LOSS, 0.0);
              return new ParameterAveragingTrainingResult(
                  summand(Graphs.parameters(graph)),
                  summand(learner.moments()),
                  loss,
                  null,
                  null,
                  null);
            });
  }

  /** Sums the losses of the shard's held-out bags. */
  Function<Integer, Double> validate(float[] parameters) {
    return shard -> {
      int heldOut = shards.get(shard).value().splits().get(member).heldOut().length;
      return heldOut == 0
          ? 0
          : heldOut * use(shard, parameters, (learner, graph) -> learner.validationLoss());
    };
  }

  private <R> R use(
      int shard, float[] parameters, BiFunction<LocalLearner, ComputationGraph, R> work) {
    return Replica.use(
        new Replica.Key(fit, shard), shards.get(shard).value(), member, parameters, work);
  }

  /** As doubles, so that the order in which Spark adds them does not show in the float mean. */
  private static INDArray summand(float[] values) {
    return Nd4j.createFromArray(values).castTo(DataType.DOUBLE).reshape(1, values.length);
  }
}
