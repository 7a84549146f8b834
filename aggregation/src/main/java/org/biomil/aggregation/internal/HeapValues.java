package org.biomil.aggregation.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.biomil.aggregation.internal.Arithmetic.Transposed;
import org.biomil.aggregation.internal.Node.Extent;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * The CPU back end: one float array per channel, with the instances of all bags end to end, so that
 * padding costs nothing. Rows never change and may be shared. A matrix is one long row.
 */
final class HeapValues implements Numbers {

  private final float[][] rows;
  private final Extent extent;
  private final BagLayout layout;
  private float @Nullable [] flat;

  private HeapValues(float[][] rows, Extent extent, BagLayout layout) {
    this.rows = rows;
    this.extent = extent;
    this.layout = layout;
  }

  /** The instances of {@code input}, {@code [bags, channels, length]}, that the mask keeps. */
  static Numbers of(INDArray input, int length, @Nullable INDArray mask) {
    BagLayout layout = BagLayout.of((int) input.size(0), length, mask);
    return new HeapValues(layout.read(input), Extent.INSTANCE, layout);
  }

  @Override
  public Values constant(double[] values) {
    return build(values.length, Extent.ALL, c -> new float[] {(float) values[c]});
  }

  @Override
  public Values map(Unary function) {
    return build(rows.length, extent, c -> Rows.map(function, rows[c]));
  }

  @Override
  public Values combine(Binary function, Values values) {
    HeapValues other = (HeapValues) values;
    HeapValues wider = extent.compareTo(other.extent) >= 0 ? this : other;
    IntFunction<float[]> a = rowsLike(wider);
    IntFunction<float[]> b = other.rowsLike(wider);
    int channels = Math.max(rows.length, other.rows.length);
    return wider.build(channels, wider.extent, c -> Rows.combine(function, a.apply(c), b.apply(c)));
  }

  @Override
  public HeapValues reduceInstances(Reduction function) {
    int[] starts = layout.starts();
    float[][] result = new float[rows.length][layout.bags()];
    for (int c = 0; c < rows.length; c++) {
      for (int b = 0; b < layout.bags(); b++) {
        result[c][b] = Rows.reduce(function, rows[c], starts[b], starts[b + 1]);
      }
    }
    return new HeapValues(result, Extent.BAG, layout);
  }

  @Override
  public HeapValues reduceChannels(Reduction function) {
    float[] result = rows[0];
    for (int c = 1; c < rows.length; c++) {
      result = Rows.combine(function == Reduction.SUM ? Binary.ADD : Binary.MAX, result, rows[c]);
    }
    return new HeapValues(new float[][] {result}, extent, layout);
  }

  @Override
  public Values transform(Values matrix, int outputs) {
    return product(matrix, outputs, Transposed.NEITHER);
  }

  @Override
  public Values transformBack(Values matrix, int inputs) {
    return product(matrix, inputs, Transposed.LEFT);
  }

  @Override
  public Values outer(Values values) {
    HeapValues x = (HeapValues) values;
    float[] matrix =
        Rows.ARITHMETIC.multiply(
            flat(), x.flat(), rows.length, columns(), x.rows.length, Transposed.RIGHT);
    return build(1, Extent.ALL, c -> matrix);
  }

  @Override
  public Values slice(int from, int to) {
    return build(to - from, extent, c -> rows[from + c]);
  }

  @Override
  public Values concat(Values values) {
    float[][] more = ((HeapValues) values).rows;
    int first = rows.length;
    return build(first + more.length, extent, c -> c < first ? rows[c] : more[c - first]);
  }

  @Override
  public Values position() {
    float[] row = new float[columns()];
    for (int b = 0; b < layout.bags(); b++) {
      for (int t = 0; t < layout.size(b); t++) {
        row[layout.starts()[b] + t] = t;
      }
    }
    return build(1, extent, c -> row);
  }

  @Override
  public Values rank(int limit) {
    float[][] ranks = new float[rows.length][columns()];
    for (int c = 0; c < rows.length; c++) {
      for (int b = 0; b < layout.bags(); b++) {
        Rows.rank(rows[c], layout.starts()[b], layout.starts()[b + 1], limit, ranks[c]);
      }
    }
    return new HeapValues(ranks, extent, layout);
  }

  @Override
  public Values stack(List<Values> parts) {
    return join(parts, BagLayout.of(layout.bags(), parts.size(), null));
  }

  @Override
  public List<Values> steps() {
    List<Values> steps = new ArrayList<>();
    for (int t = 0; t < layout.length(); t++) {
      float[][] step = new float[rows.length][layout.bags()];
      for (int b = 0; b < layout.bags(); b++) {
        for (int c = 0; c < rows.length && t < layout.size(b); c++) {
          step[c][b] = rows[c][layout.starts()[b] + t];
        }
      }
      steps.add(new HeapValues(step, Extent.BAG, layout));
    }
    return steps;
  }

  @Override
  public Values join(List<Values> steps) {
    return join(steps, layout);
  }

  private static Values join(List<Values> steps, BagLayout layout) {
    float[][] joined = new float[((HeapValues) steps.get(0)).rows.length][layout.columns()];
    for (int t = 0; t < steps.size(); t++) {
      float[][] step = ((HeapValues) steps.get(t)).rows;
      for (int b = 0; b < layout.bags(); b++) {
        for (int c = 0; c < joined.length && t < layout.size(b); c++) {
          joined[c][layout.starts()[b] + t] = step[c][b];
        }
      }
    }
    return new HeapValues(joined, Extent.INSTANCE, layout);
  }

  @Override
  public Values sumTo(Values values) {
    HeapValues shape = (HeapValues) values;
    HeapValues sum = shape.rows.length < rows.length ? reduceChannels(Reduction.SUM) : this;
    if (shape.extent == extent) {
      return sum;
    } else if (shape.extent == Extent.BAG) {
      return sum.reduceInstances(Reduction.SUM);
    }
    return build(
        sum.rows.length,
        Extent.ALL,
        c -> new float[] {Rows.reduce(Reduction.SUM, sum.rows[c], 0, columns())});
  }

  @Override
  public Values spreadTo(Values values) {
    HeapValues shape = (HeapValues) values;
    IntFunction<float[]> row = rowsLike(shape);
    return shape.build(shape.rows.length, shape.extent, c -> row.apply(c).clone());
  }

  @Override
  public Values uniform(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    float[][] draws = new float[rows.length][columns()];
    for (float[] row : draws) {
      for (int i = 0; i < row.length; i++) {
        row[i] = Float.intBitsToFloat(0x3f800000 | (random.nextInt() >>> 9)) - 1;
      }
    }
    return new HeapValues(draws, extent, layout);
  }

  @Override
  public Values parameter(INDArray values, boolean matrix) {
    float[] all = Heap.copy(values);
    return matrix
        ? build(1, Extent.ALL, c -> all)
        : build(all.length, Extent.ALL, c -> new float[] {all[c]});
  }

  @Override
  public Values read(INDArray array, boolean perInstance) {
    return perInstance
        ? new HeapValues(layout.read(array), Extent.INSTANCE, layout)
        : new HeapValues(BagLayout.of(layout.bags(), 1, null).read(array), Extent.BAG, layout);
  }

  @Override
  public void write(INDArray target) {
    switch (extent) {
      case ALL -> Heap.floats(target).put(rows.length == 1 ? rows[0] : flat());
      case BAG -> BagLayout.of(layout.bags(), 1, null).write(rows, target);
      case INSTANCE -> layout.write(rows, target);
    }
  }

  @Override
  public double total() {
    return Rows.reduce(Reduction.SUM, flat(), 0, rows.length * columns());
  }

  private int columns() {
    return rows[0].length;
  }

  private HeapValues build(int channels, Extent of, IntFunction<float[]> row) {
    float[][] result = new float[channels][];
    Arrays.setAll(result, row);
    return new HeapValues(result, of, layout);
  }

  /** Each channel broadcast to the columns of {@code shape}, in a buffer that may be reused. */
  private IntFunction<float[]> rowsLike(HeapValues shape) {
    if (extent == shape.extent && columns() == shape.columns()) {
      return c -> rows[rows.length == 1 ? 0 : c];
    }
    float[] buffer = new float[shape.columns()];
    if (rows.length == 1) {
      spread(rows[0], shape.layout, buffer);
      return c -> buffer;
    }
    return c -> spread(rows[c], shape.layout, buffer);
  }

  private float[] spread(float[] row, BagLayout onto, float[] buffer) {
    if (extent == Extent.ALL) {
      Arrays.fill(buffer, row[0]);
    } else {
      for (int b = 0; b < row.length; b++) {
        Arrays.fill(buffer, onto.starts()[b], onto.starts()[b + 1], row[b]);
      }
    }
    return buffer;
  }

  private Values product(Values matrix, int outputs, Transposed transposed) {
    int n = columns();
    float[] weights = ((HeapValues) matrix).rows[0];
    float[] product =
        Rows.ARITHMETIC.multiply(weights, flat(), outputs, rows.length, n, transposed);
    return build(outputs, extent, c -> Arrays.copyOfRange(product, c * n, (c + 1) * n));
  }

  /** The rows end to end, kept because a dense layer's input is needed again for its gradient. */
  private float[] flat() {
    if (flat == null) {
      flat = new float[Math.multiplyExact(rows.length, columns())];
      for (int c = 0; c < rows.length; c++) {
        System.arraycopy(rows[c], 0, flat, c * columns(), columns());
      }
    }
    return flat;
  }
}
