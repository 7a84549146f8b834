package org.biomil.networks.lpanet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.aggregation.internal.autodiff.Placement;
import org.biomil.aggregation.internal.layer.FormulaLayer;
import org.biomil.aggregation.internal.layer.FormulaOutputLayer;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.ConvUnit;
import org.biomil.networks.internal.GraphPasses;
import org.biomil.networks.internal.Graphs;
import org.biomil.networks.internal.Trainable;
import org.biomil.networks.internal.kernels.Floats;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.dataset.api.MultiDataSet;

/**
 * Takes a large batch in shards, each through a graph of its own on the same parameters. So the
 * threads also share what one pass does alone: laying the batch out, and the head. The shards
 * depend on the batch alone, so the number of threads never changes a result.
 */
final class ShardedPasses implements Trainable.DirectPasses {
  private static final int BAGS_PER_SHARD = 48;
  private static final int MOST_SHARDS = 16;

  private final ComputationGraph graph;
  private final LpanetBatches batches;
  private final List<ComputationGraph> replicas = new ArrayList<>();

  /** Bags {@code from} up to {@code to} of a batch. */
  private record Shard(int index, int from, int to) {}

  ShardedPasses(ComputationGraph graph, LpanetBatches batches) {
    this.graph = graph;
    this.batches = batches;
  }

  /** Whether batches of this size have shards, and no bag's loss depends on the others. */
  static boolean suits(ComputationGraph graph, int batchSize) {
    return shards(batchSize) > 1
        && Placement.onHeap()
        && Arrays.stream(graph.getLayers()).allMatch(layer -> isByBag(layer.conf().getLayer()));
  }

  private static boolean isByBag(Layer layer) {
    if (layer instanceof ConvTrunk trunk) {
      return trunk.units().stream().noneMatch(ConvUnit::batchNorm);
    }
    return layer instanceof FormulaOutputLayer head
        ? !head.hasOtherLoss()
        : layer instanceof FormulaLayer;
  }

  @Override
  public double computeGradient(int[] bags, long seed) {
    long[] seeds = LpanetBatches.seeds(bags, seed);
    int step = graph.getIterationCount();
    double loss =
        mean(
            bags,
            (replica, shard) -> {
              // Dropout is drawn from this number.
              replica.getConfiguration().setIterationCount(step * MOST_SHARDS + shard.index);
              MultiDataSet batch =
                  batches.training(
                      Arrays.copyOfRange(bags, shard.from, shard.to),
                      Arrays.copyOfRange(seeds, shard.from, shard.to));
              double own = GraphPasses.computeGradient(replica, batch);
              GraphPasses.release(replica, batch);
              return own;
            });
    float[] sum = new float[(int) graph.numParams()];
    for (ComputationGraph replica : replicas.subList(0, shards(bags.length))) {
      Floats.axpy(1, Heap.copy(replica.getFlattenedGradients()), 0, sum, 0, sum.length);
    }
    Graphs.setGradient(graph, sum);
    return loss;
  }

  @Override
  public double validationLoss(int[] bags) {
    return mean(
        bags,
        (replica, shard) ->
            GraphPasses.validationLoss(
                replica, batches.validation(Arrays.copyOfRange(bags, shard.from, shard.to))));
  }

  /** Frees the replicas' gradients. Their parameters are the graph's. */
  void free() {
    replicas.forEach(replica -> Graphs.freeFlat(replica.getFlattenedGradients()));
  }

  private double mean(int[] bags, ToDoubleBiFunction<ComputationGraph, Shard> loss) {
    double[] sums = new double[shards(bags.length)];
    while (replicas.size() < sums.length) {
      ComputationGraph replica = new ComputationGraph(graph.getConfiguration().clone());
      replica.init(graph.params(), false);
      replicas.add(replica);
    }
    Parallel.forEach(
        sums.length,
        s -> {
          Shard shard =
              new Shard(s, s * bags.length / sums.length, (s + 1) * bags.length / sums.length);
          sums[s] = loss.applyAsDouble(replicas.get(s), shard) * (shard.to - shard.from);
        });
    return Arrays.stream(sums).sum() / bags.length;
  }

  /** A power of two, which most numbers of threads divide. */
  private static int shards(int bags) {
    return Integer.highestOneBit(Math.max(1, Math.min(MOST_SHARDS, bags / BAGS_PER_SHARD)));
  }
}
