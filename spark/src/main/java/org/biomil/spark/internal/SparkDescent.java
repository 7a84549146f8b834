package org.biomil.spark.internal;

import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.biomil.data.Dataset;
import org.biomil.networks.internal.Optimizer;
import org.biomil.networks.internal.Schedule;
import org.biomil.networks.internal.Trainable;
import org.biomil.training.internal.Run;
import org.biomil.training.internal.descent.Checkpoint;
import org.biomil.training.internal.descent.Descent;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.jspecify.annotations.Nullable;

/**
 * Data-parallel gradient descent. Each shard takes its part of every batch, so an epoch has as many
 * steps as on one machine. The shards follow from the settings and never from the size of the
 * cluster, and so does the model.
 *
 * @param data the bags of {@code run} as they are in their files
 */
record SparkDescent(Session session, Dataset data, Run run, Checkpoint.@Nullable Place place)
    implements Optimizer {
  private static final int BAGS_PER_SHARD_STEP = 16;
  private static final int STEPS_PER_ROUND = 8;

  @Override
  public void train(Trainable network, Schedule schedule) {
    SparkConf conf = session.context().getConf();
    int most =
        SparkSettings.count(
            conf, SparkSettings.SHARDS, Math.max(1, schedule.batchSize() / BAGS_PER_SHARD_STEP));
    int stepsPerRound = SparkSettings.count(conf, SparkSettings.AVERAGING, STEPS_PER_ROUND);
    Checkpoint checkpoint = Checkpoint.open(place, run.description());
    List<Shard> shards =
        Shard.deal(PackedModel.lean(run.description(), network), data, run, schedule, most);
    List<Broadcast<Shard>> sent = shards.stream().map(session::broadcast).toList();
    int batchSize = shards.get(0).schedule().batchSize();
    String fit = UUID.randomUUID().toString();
    IntConsumer descend =
        member -> {
          // Spark keeps the tasks of a cached partition on one executor, which then has the bags.
          JavaRDD<Integer> places = numbered(sent.size()).cache();
          ComputationGraph graph = network.graphs().get(member);
          AveragingLearner learner =
              new AveragingLearner(
                  session,
                  new MemberTasks(fit, sent, member),
                  places,
                  graph,
                  new AveragingLearner.Master(sent.size(), batchSize, stepsPerRound),
                  run.splits().get(member).heldOut().length);
          new Descent(run, schedule, member, graph, learner, checkpoint).train();
        };
    try {
      sideBySide(descend);
    } finally {
      // Spark cannot address executors; two tasks per core reach all of them in practice.
      session.collect(numbered(2 * session.cores()), task -> Replica.release(fit));
    }
  }

  @Override
  public void trainAnother(Trainable network, Schedule schedule) {
    new SparkDescent(session, data, run, null).train(network, schedule);
  }

  private JavaRDD<Integer> numbered(int count) {
    return session.tasks(IntStream.range(0, count).boxed().toList());
  }

  /** A thread for each member, as they only wait for their jobs. */
  private void sideBySide(IntConsumer member) {
    CompletableFuture<?>[] members =
        IntStream.range(0, run.splits().size())
            .mapToObj(
                m ->
                    CompletableFuture.runAsync(
                        () -> member.accept(m),
                        work -> new Thread(work, "member " + (m + 1)).start()))
            .toArray(CompletableFuture<?>[]::new);
    try {
      CompletableFuture.allOf(members).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException thrown ? thrown : e;
    }
  }
}
