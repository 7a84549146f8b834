package org.biomil.spark.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.biomil.data.Bag;
import org.biomil.inference.internal.FittedModel;
import org.biomil.networks.internal.Graphs;
import org.biomil.networks.internal.Trainable;
import org.biomil.networks.internal.transfer.FineTuningSettings;
import org.biomil.training.internal.descent.LocalLearner;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.jspecify.annotations.Nullable;

/**
 * An executor's copy of a network, with one shard's bags preprocessed. It only saves time: each
 * task brings the parameters and moments to start from, so any executor can take any task.
 */
final class Replica {
  /** Held to use replicas, and exclusively to free them. */
  private static final ReadWriteLock USE = new ReentrantReadWriteLock();

  private static final Map<Key, Replica> REPLICAS = new HashMap<>();

  /** Names a shard of one fit. */
  record Key(String fit, int shard) {}

  private record Loaded(FittedModel model, Trainable network, LocalLearner.Course course) {}

  private @Nullable Loaded loaded;

  private Replica() {}

  /** Lends {@code work} the learner and graph of {@code member}, set to {@code parameters}. */
  static <R> R use(
      Key key,
      Shard shard,
      int member,
      float[] parameters,
      BiFunction<LocalLearner, ComputationGraph, R> work) {
    USE.readLock().lock();
    try {
      Loaded replica = find(key).load(shard);
      ComputationGraph graph = replica.network().graphs().get(member);
      synchronized (graph) {
        Graphs.setParameters(graph, parameters);
        return work.apply(new LocalLearner(replica.network(), member, replica.course()), graph);
      }
    } finally {
      USE.readLock().unlock();
    }
  }

  /** Frees what this executor holds for {@code fit}, and says how many replicas that was. */
  static int release(String fit) {
    USE.writeLock().lock();
    try {
      List<Key> keys = REPLICAS.keySet().stream().filter(key -> key.fit().equals(fit)).toList();
      keys.stream()
          .map(REPLICAS::remove)
          .flatMap(replica -> Stream.ofNullable(replica.loaded))
          .forEach(
              replica -> {
                replica.course().batches().close();
                replica.model().close();
              });
      return keys.size();
    } finally {
      USE.writeLock().unlock();
    }
  }

  private static synchronized Replica find(Key key) {
    return REPLICAS.computeIfAbsent(key, absent -> new Replica());
  }

  private synchronized Loaded load(Shard shard) {
    if (loaded == null) {
      FittedModel model = shard.model().open();
      try {
        Trainable network = model.withNetwork(Trainable.class::cast);
        List<Bag> bags = model.description().inputs().select(shard.bags().open().bags());
        loaded =
            new Loaded(
                model,
                network,
                new LocalLearner.Course(
                    bags,
                    network.batches(bags),
                    shard.splits(),
                    shard.schedule(),
                    shard.seed(),
                    FineTuningSettings.of(model.settings()).freezeEncoder(),
                    List.of()));
      } catch (RuntimeException e) {
        model.close();
        throw e;
      }
    }
    return loaded;
  }
}
