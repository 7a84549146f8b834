package org.biomil.networks.lpanet;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.biomil.data.Bag;
import org.biomil.data.internal.Parallel;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.preprocessing.SignalCache;
import org.biomil.networks.internal.Trainable;
import org.biomil.networks.internal.head.Head;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.api.MultiDataSet;

/** Training signals, filtered and scaled once, then augmented and cropped anew for each step. */
final class LpanetBatches implements Trainable.Batches {
  private final Design design;
  private final Head head;
  private final List<Bag> bags;
  private final SignalCache signals;

  LpanetBatches(Design design, Head head, List<Bag> bags) {
    this.design = design;
    this.head = head;
    this.bags = bags;
    signals =
        SignalCache.of(
            bags.size(), i -> design.scale(design.filtering().apply(bags.get(i).segment())));
  }

  @Override
  public MultiDataSet training(int[] indices, long seed) {
    long[] seeds = new SplittableRandom(seed).longs(indices.length).toArray();
    return batch(
        indices, b -> design.forTraining(signals.read(indices[b]), new SplittableRandom(seeds[b])));
  }

  @Override
  public MultiDataSet validation(int[] indices) {
    return batch(indices, b -> design.forPrediction(signals.read(indices[b]), 0));
  }

  @Override
  public void close() {
    signals.close();
  }

  private MultiDataSet batch(int[] indices, IntFunction<Cropped> crop) {
    Cropped[] cropped = new Cropped[indices.length];
    Parallel.forEach(indices.length, b -> cropped[b] = crop.apply(b));
    Tensors tensors = new Tensors(Arrays.asList(cropped), design.cutter().least());
    INDArray labels = head.labels(Arrays.stream(indices).mapToObj(bags::get).toList());
    return new org.nd4j.linalg.dataset.MultiDataSet(
        tensors.features, new INDArray[] {labels}, tensors.masks, null);
  }
}
