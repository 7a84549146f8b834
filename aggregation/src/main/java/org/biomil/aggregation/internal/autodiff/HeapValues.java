package org.biomil.aggregation.internal.autodiff;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.biomil.aggregation.internal.autodiff.Arithmetic.Transposed;
import org.biomil.aggregation.internal.autodiff.TensorNode.Extent;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * The CPU back end: one float array with a row per channel. A row has the instances of all bags end
 * to end, so that padding costs nothing. Arrays never change and may be shared. A matrix is one
 * long row.
 */
public final class HeapValues implements ComputedValues {
  private final int channels;
  private final int columns;
  private final Extent extent;
  private final BagLayout layout;

  /** A slice lies within its source's array, from {@link #offset} on, until a loop needs a copy. */
  private float[] store;

  private int offset;

  private HeapValues(float[] data, int channels, Extent extent, BagLayout layout) {
    this.store = data;
    this.channels = channels;
    this.columns = data.length / channels;
    this.extent = extent;
    this.layout = layout;
  }

  private HeapValues(HeapValues source, int from, int to) {
    this.store = source.store;
    this.offset = source.offset + from * source.columns;
    this.channels = to - from;
    this.columns = source.columns;
    this.extent = source.extent;
    this.layout = source.layout;
  }

  /** The instances of {@code input}, {@code [bags, channels, length]}, that the mask keeps. */
  public static ComputedValues of(INDArray input, int length, @Nullable INDArray mask) {
    BagLayout layout = BagLayout.of((int) input.size(0), length, mask);
    return new HeapValues(layout.read(input), (int) input.size(1), Extent.INSTANCE, layout);
  }

  /** A row for each channel, which the result takes over. */
  public static HeapValues of(float[] rows, Extent extent, BagLayout layout) {
    return new HeapValues(rows, rows.length / columns(extent, layout), extent, layout);
  }

  /** Values of {@code [bags, channels]}. */
  public static HeapValues perBag(float[] values, BagLayout layout) {
    int channels = values.length / layout.bags();
    return of(
        BagLayout.of(layout.bags(), 1, null).read(FloatBuffer.wrap(values), channels),
        Extent.BAG,
        layout);
  }

  private static int columns(Extent extent, BagLayout layout) {
    return switch (extent) {
      case ALL -> 1;
      case BAG -> layout.bags();
      case INSTANCE -> layout.columns();
    };
  }

  /** The number of rows. */
  public int channels() {
    return channels;
  }

  @Override
  public Values constant(double[] values) {
    float[] floats = new float[values.length];
    for (int c = 0; c < floats.length; c++) {
      floats[c] = (float) values[c];
    }
    return new HeapValues(floats, floats.length, Extent.ALL, layout);
  }

  @Override
  public Values map(Unary function) {
    return with(HeapLoops.map(function, data()), channels);
  }

  @Override
  public Values combine(Binary function, Values values) {
    HeapValues other = (HeapValues) values;
    HeapValues wider = extent.compareTo(other.extent) >= 0 ? this : other;
    int rows = Math.max(channels, other.channels);
    float[] a = spread(rows, wider);
    float[] b = other.spread(rows, wider);
    // A side that had to be spread is a copy, which can take the result.
    float[] y = a != data() ? a : b != other.data() ? b : new float[a.length];
    HeapLoops.combine(function, a, b, y);
    return wider.with(y, rows);
  }

  @Override
  public HeapValues reduceInstances(Reduction function) {
    int[] starts = layout.starts();
    int bags = layout.bags();
    float[] result = new float[channels * bags];
    for (int b = 0; b < bags; b++) {
      for (int c = 0; c < channels; c++) {
        result[c * bags + b] =
            HeapLoops.reduce(
                function, data(), c * columns + starts[b], c * columns + starts[b + 1]);
      }
    }
    return new HeapValues(result, channels, Extent.BAG, layout);
  }

  @Override
  public HeapValues reduceChannels(Reduction function) {
    float[] result = Arrays.copyOf(data(), columns);
    float[] row = new float[columns];
    for (int c = 1; c < channels; c++) {
      System.arraycopy(data(), c * columns, row, 0, columns);
      HeapLoops.combine(function == Reduction.SUM ? Binary.ADD : Binary.MAX, result, row, result);
    }
    return with(result, 1);
  }

  @Override
  public Values transform(Values matrix, int outputs) {
    return product(matrix, outputs, Transposed.NEITHER);
  }

  /** {@code relu(matrix x + biases)}, without the two arrays in between. */
  HeapValues rectified(Values matrix, Values biases, int outputs) {
    HeapValues y = product(matrix, outputs, Transposed.NEITHER);
    HeapLoops.ARITHMETIC.rectify(y.store, ((HeapValues) biases).data());
    return y;
  }

  /** Back through the ReLU of {@link #rectified}, which gave these values. */
  Values gate(Values gradient) {
    return with(HeapLoops.ARITHMETIC.gate(data(), ((HeapValues) gradient).data()), channels);
  }

  @Override
  public Values transformBack(Values matrix, int inputs) {
    return product(matrix, inputs, Transposed.LEFT);
  }

  @Override
  public Values outer(Values values) {
    HeapValues x = (HeapValues) values;
    float[] matrix =
        HeapLoops.ARITHMETIC.multiply(
            data(), x.store, x.offset, channels, columns, x.channels, Transposed.RIGHT);
    return new HeapValues(matrix, 1, Extent.ALL, layout);
  }

  @Override
  public Values slice(int from, int to) {
    return new HeapValues(this, from, to);
  }

  @Override
  public Values concat(Values values) {
    HeapValues more = (HeapValues) values;
    float[] both = Arrays.copyOf(data(), data().length + more.data().length);
    System.arraycopy(more.data(), 0, both, data().length, more.data().length);
    return with(both, channels + more.channels);
  }

  @Override
  public Values position() {
    float[] row = new float[columns];
    for (int b = 0; b < layout.bags(); b++) {
      for (int t = 0; t < layout.size(b); t++) {
        row[layout.starts()[b] + t] = t;
      }
    }
    return with(row, 1);
  }

  @Override
  public Values rank(int limit) {
    int[] starts = layout.starts();
    float[] ranks = new float[data().length];
    for (int c = 0; c < channels; c++) {
      for (int b = 0; b < layout.bags(); b++) {
        HeapLoops.rank(data(), c * columns + starts[b], c * columns + starts[b + 1], limit, ranks);
      }
    }
    return with(ranks, channels);
  }

  @Override
  public Values stack(List<Values> parts) {
    return join(parts, BagLayout.of(layout.bags(), parts.size(), null));
  }

  @Override
  public List<Values> steps() {
    int bags = layout.bags();
    List<Values> steps = new ArrayList<>();
    for (int t = 0; t < layout.length(); t++) {
      float[] step = new float[channels * bags];
      for (int b = 0; b < bags; b++) {
        for (int c = 0; c < channels && t < layout.size(b); c++) {
          step[c * bags + b] = data()[c * columns + layout.starts()[b] + t];
        }
      }
      steps.add(new HeapValues(step, channels, Extent.BAG, layout));
    }
    return steps;
  }

  @Override
  public Values join(List<Values> steps) {
    return join(steps, layout);
  }

  private static Values join(List<Values> steps, BagLayout layout) {
    int channels = ((HeapValues) steps.get(0)).channels;
    int bags = layout.bags();
    float[] joined = new float[Math.multiplyExact(channels, layout.columns())];
    for (int t = 0; t < steps.size(); t++) {
      float[] step = ((HeapValues) steps.get(t)).data();
      for (int b = 0; b < bags; b++) {
        for (int c = 0; c < channels && t < layout.size(b); c++) {
          joined[c * layout.columns() + layout.starts()[b] + t] = step[c * bags + b];
        }
      }
    }
    return new HeapValues(joined, channels, Extent.INSTANCE, layout);
  }

  @Override
  public Values sumTo(Values values) {
    HeapValues shape = (HeapValues) values;
    HeapValues sum = shape.channels < channels ? reduceChannels(Reduction.SUM) : this;
    if (shape.extent == extent) {
      return sum;
    } else if (shape.extent == Extent.BAG) {
      return sum.reduceInstances(Reduction.SUM);
    }
    float[] totals = new float[sum.channels];
    for (int c = 0; c < totals.length; c++) {
      totals[c] = HeapLoops.reduce(Reduction.SUM, sum.data(), c * columns, (c + 1) * columns);
    }
    return new HeapValues(totals, totals.length, Extent.ALL, layout);
  }

  @Override
  public Values spreadTo(Values values) {
    HeapValues shape = (HeapValues) values;
    return shape.with(spread(shape.channels, shape), shape.channels);
  }

  @Override
  public Values uniform(long seed) {
    return with(uniform(seed, channels * columns), channels);
  }

  /** The random numbers of both back ends, for each channel's instances in turn. */
  static float[] uniform(long seed, int count) {
    SplittableRandom random = new SplittableRandom(seed);
    float[] draws = new float[count];
    for (int i = 0; i < draws.length; i++) {
      draws[i] = Float.intBitsToFloat(0x3f800000 | (random.nextInt() >>> 9)) - 1;
    }
    return draws;
  }

  @Override
  public Values parameter(INDArray values, boolean matrix) {
    return parameter(Heap.copy(values), matrix, layout);
  }

  /** Likewise from row-major values, which the result takes over. */
  public static HeapValues parameter(float[] values, boolean matrix, BagLayout layout) {
    return new HeapValues(values, matrix ? 1 : values.length, Extent.ALL, layout);
  }

  @Override
  public Values read(INDArray array, boolean perInstance) {
    int rows = (int) array.size(1);
    return perInstance
        ? new HeapValues(layout.read(array), rows, Extent.INSTANCE, layout)
        : new HeapValues(
            BagLayout.of(layout.bags(), 1, null).read(array), rows, Extent.BAG, layout);
  }

  @Override
  public void write(INDArray target) {
    write(Heap.floats(target));
  }

  private void write(FloatBuffer target) {
    switch (extent) {
      case ALL -> target.put(data());
      case BAG -> BagLayout.of(layout.bags(), 1, null).write(data(), channels, target);
      case INSTANCE -> layout.write(data(), channels, target);
    }
  }

  /** The values as {@link #write} lays them out. */
  public float[] padded() {
    float[] values =
        new float
            [channels * (extent == Extent.INSTANCE ? layout.bags() * layout.length() : columns)];
    write(FloatBuffer.wrap(values));
    return values;
  }

  @Override
  public double total() {
    return HeapLoops.reduce(Reduction.SUM, data(), 0, data().length);
  }

  /** The rows, which must not be changed. */
  public float[] data() {
    if (store.length != channels * columns) {
      store = Arrays.copyOfRange(store, offset, offset + channels * columns);
      offset = 0;
    }
    return store;
  }

  private HeapValues with(float[] values, int rows) {
    return new HeapValues(values, rows, extent, layout);
  }

  /** These values broadcast to so many rows of the columns of {@code shape}; a copy only then. */
  private float[] spread(int rows, HeapValues shape) {
    int width = shape.columns;
    if (rows == channels && extent == shape.extent && columns == width) {
      return data();
    }
    float[] result = new float[Math.multiplyExact(rows, width)];
    if (data().length == 1) {
      Arrays.fill(result, data()[0]);
      return result;
    }
    if (extent == shape.extent) {
      System.arraycopy(data(), 0, result, 0, data().length);
    } else if (extent == Extent.ALL) {
      for (int c = 0; c < channels; c++) {
        Arrays.fill(result, c * width, (c + 1) * width, data()[c]);
      }
    } else {
      shape.layout.spread(data(), channels, result);
    }
    for (int c = channels; c < rows; c++) {
      System.arraycopy(result, 0, result, c * width, width);
    }
    return result;
  }

  private HeapValues product(Values matrix, int outputs, Transposed transposed) {
    float[] weights = ((HeapValues) matrix).data();
    return with(
        HeapLoops.ARITHMETIC.multiply(
            weights, store, offset, outputs, channels, columns, transposed),
        outputs);
  }
}
