package org.biomil.networks.lpanet;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.biomil.data.Bag;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.preprocessing.SignalCache;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.Trainable;
import org.biomil.networks.internal.head.Head;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.api.MultiDataSet;

/** Training signals, passed through the front end once, then augmented anew for each step. */
final class LpanetBatches implements Trainable.Batches {
  private final LpanetSpec design;
  private final Head head;
  private final List<Bag> bags;
  private final int[] lengths;
  private final SignalCache signals;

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
    long[] seeds = new SplittableRandom(seed).longs(indices.length).toArray();
    return batch(
        indices,
        b ->
            design.forTraining(
                extracted(indices[b]), lengths[indices[b]], new SplittableRandom(seeds[b])));
  }

  @Override
  public MultiDataSet validation(int[] indices) {
    return batch(indices, b -> design.frontEnd().finish(design, extracted(indices[b])));
  }

  @Override
  public void close() {
    signals.close();
  }

  private Cropped extracted(int bag) {
    return Cropped.ofFlat(signals.read(bag)[0]);
  }

  private MultiDataSet batch(int[] indices, IntFunction<Cropped> crop) {
    Cropped[] cropped = new Cropped[indices.length];
    Parallel.forEach(indices.length, b -> cropped[b] = crop.apply(b));
    GraphInputs tensors = new GraphInputs(Arrays.asList(cropped), design);
    INDArray labels = head.labels(Arrays.stream(indices).mapToObj(bags::get).toList());
    return new org.nd4j.linalg.dataset.MultiDataSet(
        tensors.features, new INDArray[] {labels}, tensors.masks, null);
  }
}
