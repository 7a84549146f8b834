package org.biomil.networks.mil;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.biomil.aggregation.internal.autodiff.BagLayout;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.aggregation.internal.autodiff.Placement;
import org.biomil.aggregation.internal.layer.FormulaOutputLayer;
import org.biomil.aggregation.internal.layer.HeapPass;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.networks.internal.GraphPasses;
import org.biomil.networks.internal.Graphs;
import org.biomil.networks.internal.Trainable;
import org.biomil.networks.internal.head.Head;
import org.biomil.networks.internal.statistics.FeatureTransform;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.MultiDataSet;
import org.nd4j.linalg.factory.Nd4j;

/** Transformed bags, padded to the longest of each batch. Safe to share between threads. */
final class FeatureBatches implements Trainable.Batches {
  /** The deviation of a uniform number from -1/2 to 1/2. */
  private static final double UNIFORM_DEVIATION = Math.sqrt(1.0 / 12);

  private static final int BLOCK_COPY = 16;

  private final List<Bag> bags;
  private final Head head;
  private final MilSettings settings;
  private final int width;

  /** Each bag, feature by feature. */
  private final float[][] values;

  FeatureBatches(List<Bag> bags, FeatureTransform transform, Head head, MilSettings settings) {
    this.bags = bags;
    this.head = head;
    this.settings = settings;
    width = transform.outputs();
    values =
        bags.stream()
            .map(bag -> columns(transform.apply(bag.features().rows()), (float) settings.clip()))
            .toArray(float[][]::new);
  }

  @Override
  public MultiDataSet training(int[] indices, long seed) {
    return batch(indices, new SplittableRandom(seed));
  }

  @Override
  public MultiDataSet validation(int[] indices) {
    return batch(indices, null);
  }

  /** A graph of one layer needs no padded batch, whose making and reading are a third of a step. */
  @Override
  public Optional<Trainable.DirectPasses> direct(ComputationGraph graph, int batchSize) {
    if (!Placement.onHeap()
        || graph.getNumLayers() > 1
        || !(graph.getLayer(0).conf().getLayer() instanceof FormulaOutputLayer layer)
        || layer.hasOtherLoss()) {
      return Optional.empty();
    }
    HeapPass pass = new HeapPass(graph.getLayer(0).conf());
    INDArray parameters = graph.params();
    return Optional.of(
        new Trainable.DirectPasses() {
          @Override
          public double computeGradient(int[] indices, long seed) {
            int[] sizes = new int[indices.length];
            List<Bag> chosen = new ArrayList<>();
            for (int b = 0; b < sizes.length; b++) {
              sizes[b] = size(indices[b]);
              chosen.add(bags.get(indices[b]));
            }
            BagLayout layout = BagLayout.of(sizes);
            float[] gradient = Heap.copy(parameters);
            double loss =
                pass.toGradient(
                    gradient,
                    rows(indices, layout, new SplittableRandom(seed)),
                    layout,
                    head.labelValues(chosen),
                    graph.getIterationCount());
            Graphs.setGradient(graph, gradient);
            return loss / indices.length;
          }

          @Override
          public double validationLoss(int[] indices) {
            return GraphPasses.validationLoss(graph, validation(indices));
          }
        });
  }

  /** A row for each feature, with the disturbed instances of the bags end to end. */
  private float[] rows(int[] indices, BagLayout layout, SplittableRandom random) {
    int columns = layout.starts()[indices.length];
    requireRoom(indices.length, layout.length());
    float[] rows = new float[width * columns];
    for (int b = 0; b < indices.length; b++) {
      float[] bag = disturb(values[indices[b]], random);
      int size = bag.length / width;
      for (int f = 0; f < width; f++) {
        System.arraycopy(bag, f * size, rows, f * columns + layout.starts()[b], size);
      }
    }
    return rows;
  }

  /** A graph's input at prediction. */
  record Inputs(INDArray features, INDArray mask) implements AutoCloseable {
    INDArray through(ComputationGraph graph) {
      return graph.output(false, new INDArray[] {features}, new INDArray[] {mask})[0];
    }

    @Override
    public void close() {
      features.close();
      mask.close();
    }
  }

  /** All the bags as one batch. */
  Inputs all() {
    int[] indices = IntStream.range(0, bags.size()).toArray();
    return new Inputs(features(indices, null), mask(indices));
  }

  /** {@code [bags, features, instances]}, disturbed if there is a source of randomness. */
  private INDArray features(int[] indices, @Nullable SplittableRandom random) {
    int length = longest(indices);
    requireRoom(indices.length, length);
    long[] shape = {indices.length, width, length};
    // The heap back end never reads padding, which is most of a batch when bags differ much in
    // size.
    INDArray direct =
        Placement.onHeap() ? Nd4j.createUninitialized(DataType.FLOAT, shape, 'c') : null;
    FloatBuffer padded =
        direct == null
            ? FloatBuffer.allocate(indices.length * width * length)
            : Heap.floats(direct);
    for (int b = 0; b < indices.length; b++) {
      float[] bag = random == null ? values[indices[b]] : disturb(values[indices[b]], random);
      pad(bag, length, padded, b * width * length);
    }
    return direct == null ? Heap.array(padded.array(), shape) : direct;
  }

  private void requireRoom(int count, int length) {
    if ((long) count * width * length > Integer.MAX_VALUE / Float.BYTES) {
      throw new BadInputException(
          "a batch of "
              + count
              + " bags of up to "
              + length
              + " instances of "
              + width
              + " features passes the limit of 2 GB; lower batch-size or split the bags");
    }
  }

  /** Writes each feature's values {@code length} apart. A block copy pays only for a long bag. */
  private void pad(float[] bag, int length, FloatBuffer padded, int at) {
    int size = bag.length / width;
    if (size >= BLOCK_COPY) {
      for (int f = 0; f < width; f++) {
        padded.put(at + f * length, bag, f * size, size);
      }
      return;
    }
    for (int t = 0; t < size; t++) {
      for (int f = 0; f < width; f++) {
        padded.put(at + f * length + t, bag[f * size + t]);
      }
    }
  }

  private INDArray mask(int[] indices) {
    int length = longest(indices);
    float[] mask = new float[indices.length * length];
    for (int b = 0; b < indices.length; b++) {
      Arrays.fill(mask, b * length, b * length + size(indices[b]), 1);
    }
    return Heap.array(mask, indices.length, length);
  }

  private MultiDataSet batch(int[] indices, @Nullable SplittableRandom random) {
    INDArray labels = head.labels(Arrays.stream(indices).mapToObj(bags::get).toList());
    return new MultiDataSet(features(indices, random), labels, mask(indices), null);
  }

  /** Feature dropout and uniform noise, each from half the bits of one random number. */
  private float[] disturb(float[] bag, SplittableRandom random) {
    if (settings.featureDropout() == 0 && settings.noise() == 0) {
      return bag;
    }
    int dropped = (int) (settings.featureDropout() * 0x10000);
    float gain = (float) (1 / (1 - settings.featureDropout()));
    float step = (float) (settings.noise() / UNIFORM_DEVIATION / 0x10000);
    float[] result = new float[bag.length];
    for (int i = 0; i < bag.length; i++) {
      int bits = random.nextInt();
      int kept = (dropped - 1 - (bits & 0xffff)) >>> 31;
      result[i] = kept * gain * bag[i] + step * (bits >> 16);
    }
    return result;
  }

  private int size(int bag) {
    return values[bag].length / width;
  }

  private int longest(int[] indices) {
    return Arrays.stream(indices).map(this::size).max().orElseThrow();
  }

  private static float[] columns(double[][] rows, float clip) {
    float[] columns = new float[Math.multiplyExact(rows.length, rows[0].length)];
    for (int t = 0; t < rows.length; t++) {
      for (int f = 0; f < rows[t].length; f++) {
        columns[f * rows.length + t] = Math.max(-clip, Math.min(clip, (float) rows[t][f]));
      }
    }
    return columns;
  }
}
