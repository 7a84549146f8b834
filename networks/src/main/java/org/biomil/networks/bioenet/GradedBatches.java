package org.biomil.networks.bioenet;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.data.Bag;
import org.biomil.data.internal.preprocessing.SignalCache;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.Trainable;
import org.nd4j.linalg.dataset.MultiDataSet;

/** One window of each bag, with the position of the bag's grade as its label. */
final class GradedBatches implements Trainable.Batches {
  private final Windowing windowing;
  private final int least;
  private final double[] labels;
  private final SignalCache signals;

  GradedBatches(List<Bag> bags, Windowing windowing, GradeScale scale, int least) {
    this.windowing = windowing;
    this.least = least;
    labels = bags.stream().mapToDouble(scale::position).toArray();
    signals = SignalCache.of(bags, windowing.preprocessing());
  }

  @Override
  public MultiDataSet training(int[] bags, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return batch(bags, room -> random.nextInt(room + 1));
  }

  @Override
  public MultiDataSet validation(int[] bags) {
    return batch(bags, room -> room / 2);
  }

  @Override
  public void close() {
    signals.close();
  }

  private MultiDataSet batch(int[] bags, IntUnaryOperator start) {
    int[] starts = new int[bags.length];
    float[] positions = new float[bags.length];
    for (int i = 0; i < bags.length; i++) {
      int length = signals.length(bags[i]);
      starts[i] = start.applyAsInt(length - windowing.width(length));
      positions[i] = (float) labels[bags[i]];
    }
    float[][][] windows = new float[bags.length][][];
    Parallel.forEach(
        bags.length,
        i ->
            windows[i] =
                windowing.scaled(
                    signals.read(bags[i], starts[i], windowing.width(signals.length(bags[i])))));
    WindowBatch batch = WindowBatch.of(Arrays.asList(windows), least);
    return new MultiDataSet(
        batch.signals(), Heap.array(positions, bags.length, 1), batch.mask(), null);
  }
}
