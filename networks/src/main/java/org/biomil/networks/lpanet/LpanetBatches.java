package org.biomil.networks.lpanet;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.biomil.data.Bag;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.preprocessing.SignalCache;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.Trainable;
import org.biomil.networks.internal.head.Head;
import org.biomil.networks.internal.lanes.LaneNetwork;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.api.MultiDataSet;

/** Training signals, passed through the front end once, then augmented anew for each step. */
final class LpanetBatches implements Trainable.Batches {
  private final LpanetSpec design;
  private final Head head;
  private final List<Bag> bags;
  private final int[] lengths;
  private final SignalCache signals;
  private final Map<ComputationGraph, ShardedPasses> sharded =
      Collections.synchronizedMap(new IdentityHashMap<>());

  LpanetBatches(LpanetSpec design, Head head, List<Bag> bags) {
    this.design = design;
    this.head = head;
    this.bags = bags;
    lengths = new int[bags.size()];
    signals =
        SignalCache.of(
            bags.size(),
            i -> {
              float[][] signal = design.prepare(bags.get(i));
              lengths[i] = signal[0].length;
              return new float[][] {design.extract(signal, 0).flat()};
            });
  }

  @Override
  public MultiDataSet training(int[] indices, long seed) {
    return training(indices, seeds(indices, seed));
  }

  /** As {@link #training(int[], long)}, from each bag's own seed. */
  MultiDataSet training(int[] indices, long[] seeds) {
    return batch(indices, augmented(indices, seeds));
  }

  static long[] seeds(int[] indices, long seed) {
    return new SplittableRandom(seed).longs(indices.length).toArray();
  }

  @Override
  public MultiDataSet validation(int[] indices) {
    return batch(indices, plain(indices));
  }

  @Override
  public Optional<Trainable.DirectPasses> direct(ComputationGraph graph, int batchSize) {
    return Members.inLanes(design, graph)
        .filter(LaneNetwork::trains)
        .map(this::passes)
        .or(
            () ->
                ShardedPasses.suits(graph, batchSize)
                    ? Optional.of(
                        sharded.computeIfAbsent(graph, own -> new ShardedPasses(own, this)))
                    : Optional.empty());
  }

  private Trainable.DirectPasses passes(LaneNetwork lanes) {
    return new Trainable.DirectPasses() {
      @Override
      public double computeGradient(int[] indices, long seed) {
        return lanes.computeGradient(
            augmented(indices, seeds(indices, seed)), head.labelValues(bags(indices)));
      }

      @Override
      public double validationLoss(int[] indices) {
        return lanes.loss(plain(indices), head.labelValues(bags(indices)));
      }
    };
  }

  @Override
  public void close() {
    signals.close();
    sharded.values().forEach(ShardedPasses::free);
    sharded.clear();
  }

  private Cropped extracted(int bag) {
    return Cropped.ofFlat(signals.view(bag, 0));
  }

  private List<Cropped> augmented(int[] indices, long[] seeds) {
    return each(
        indices,
        b ->
            design.forTraining(
                extracted(indices[b]), lengths[indices[b]], new SplittableRandom(seeds[b])));
  }

  private List<Cropped> plain(int[] indices) {
    return each(indices, b -> design.frontEnd().finish(design, extracted(indices[b])));
  }

  private static List<Cropped> each(int[] indices, IntFunction<Cropped> crop) {
    Cropped[] cropped = new Cropped[indices.length];
    Parallel.forEach(indices.length, b -> cropped[b] = crop.apply(b));
    return Arrays.asList(cropped);
  }

  private List<Bag> bags(int[] indices) {
    return Arrays.stream(indices).mapToObj(bags::get).toList();
  }

  private MultiDataSet batch(int[] indices, List<Cropped> cropped) {
    GraphInputs tensors = new GraphInputs(cropped, design);
    INDArray labels = head.labels(bags(indices));
    return new org.nd4j.linalg.dataset.MultiDataSet(
        tensors.features, new INDArray[] {labels}, tensors.masks, null);
  }
}
