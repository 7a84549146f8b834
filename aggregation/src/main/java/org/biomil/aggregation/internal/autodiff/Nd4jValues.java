package org.biomil.aggregation.internal.autodiff;

import static org.nd4j.linalg.indexing.NDArrayIndex.all;
import static org.nd4j.linalg.indexing.NDArrayIndex.interval;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.DynamicCustomOp;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.factory.ops.NDBase;
import org.nd4j.linalg.ops.transforms.Transforms;

/**
 * The back end of whole-array ND4J operations, for CUDA and for doubles.
 *
 * @param array {@code [bags or 1, channels, instances or 1]}; a matrix is {@code [1, rows,
 *     columns]}
 * @param mask {@code [bags, 1, instances]} if there is a value per instance, otherwise null
 */
public record Nd4jValues(INDArray array, @Nullable INDArray mask) implements ComputedValues {
  private static final int RANK_BLOCK = 256;

  /** The instances of {@code input}, {@code [bags, channels, length]}, that the mask keeps. */
  public static ComputedValues of(
      INDArray input, int length, @Nullable INDArray mask, DataType type) {
    long bags = input.size(0);
    INDArray kept =
        mask == null ? Nd4j.ones(type, bags, 1, length) : copy(mask, type, bags, 1, length);
    INDArray array = copy(input, type, bags, input.size(1), length);
    return new Nd4jValues(new Nd4jValues(array, kept).cleared(), kept);
  }

  @Override
  public Values constant(double[] values) {
    return new Nd4jValues(copy(Nd4j.createFromArray(values), type(), 1, values.length, 1), null);
  }

  @Override
  public Values map(Unary function) {
    return with(
        switch (function) {
          case EXP -> Transforms.exp(array, true);
          case LOG -> Transforms.log(array, true);
          case SIGMOID -> Transforms.sigmoid(array, true);
          case TANH -> Transforms.tanh(array, true);
          case FLOOR -> Transforms.floor(array, true);
          case LOG_SIGMOID -> {
            INDArray tail = Transforms.exp(Transforms.abs(array, true).negi(), false);
            yield Transforms.min(array, 0, true).subi(Transforms.log(tail.addi(1), false));
          }
        });
  }

  @Override
  public Values combine(Binary function, Values values) {
    Nd4jValues other = (Nd4jValues) values;
    return new Nd4jValues(apply(function, array, other.array), mask == null ? other.mask : mask);
  }

  @Override
  public Values reduceInstances(Reduction function) {
    INDArray result = function == Reduction.SUM ? cleared().sum(true, 2) : lowered().max(true, 2);
    return new Nd4jValues(result, null);
  }

  @Override
  public Values reduceChannels(Reduction function) {
    return with(function == Reduction.SUM ? array.sum(true, 1) : array.max(true, 1));
  }

  @Override
  public Values transform(Values matrix, int outputs) {
    return product(array(matrix).reshape('c', outputs, array.size(1)));
  }

  @Override
  public Values transformBack(Values matrix, int inputs) {
    return product(array(matrix).reshape('c', array.size(1), inputs).transpose());
  }

  @Override
  public Values outer(Values x) {
    INDArray matrix = columns(cleared()).mmul(columns(((Nd4jValues) x).cleared()).transpose());
    return parameter(matrix, true);
  }

  @Override
  public Values slice(int from, int to) {
    return with(array.get(all(), interval(from, to), all()).dup('c'));
  }

  @Override
  public Values concat(Values other) {
    return with(Nd4j.concat(1, array, array(other)));
  }

  @Override
  public Values position() {
    return with(new NDBase().cumsum(kept(), false, false, 2).subi(1));
  }

  /** Counts the instances ahead of each, which takes no sort but is quadratic past rank 1. */
  @Override
  public Values rank(int limit) {
    INDArray x = lowered();
    int length = (int) x.size(2);
    INDArray index = copy(Nd4j.arange(length), type(), 1, 1, length);
    if (limit == 1) {
      INDArray first = copy(Nd4j.argMax(x, 2), type(), x.size(0), x.size(1), 1);
      return with(apply(Binary.GREATER, index, first).addi(apply(Binary.GREATER, first, index)));
    }
    INDArray own = x.reshape('c', x.size(0), x.size(1), length, 1);
    INDArray ranks = Nd4j.zeros(type(), x.shape());
    for (int from = 0; from < length; from += RANK_BLOCK) {
      int size = Math.min(RANK_BLOCK, length - from);
      INDArray block = x.get(all(), all(), interval(from, from + size));
      INDArray rivals = copy(block, type(), x.size(0), x.size(1), 1, size);
      INDArray places = copy(Nd4j.arange(from, from + size), type(), 1, 1, 1, size);
      INDArray earlier = apply(Binary.GREATER, index.reshape('c', 1, 1, length, 1), places);
      INDArray level = apply(Binary.MULTIPLY, apply(Binary.GREATER, own, rivals).rsubi(1), earlier);
      ranks.addi(apply(Binary.MAX, apply(Binary.GREATER, rivals, own), level).sum(3));
    }
    return with(Transforms.min(ranks, limit, false));
  }

  @Override
  public Values stack(List<Values> parts) {
    return new Nd4jValues(array, Nd4j.ones(type(), array.size(0), 1, parts.size())).join(parts);
  }

  @Override
  public List<Values> steps() {
    INDArray x = cleared();
    List<Values> steps = new ArrayList<>();
    for (long t = 0; t < x.size(2); t++) {
      steps.add(new Nd4jValues(x.get(all(), all(), interval(t, t + 1)).dup('c'), null));
    }
    return steps;
  }

  @Override
  public Values join(List<Values> steps) {
    return with(Nd4j.concat(2, steps.stream().map(Nd4jValues::array).toArray(INDArray[]::new)));
  }

  @Override
  public Values sumTo(Values values) {
    Nd4jValues shape = (Nd4jValues) values;
    INDArray sum = shape.mask == null ? cleared() : array;
    for (int axis = 0; axis < 3; axis++) {
      if (shape.array.size(axis) < sum.size(axis)) {
        sum = sum.sum(true, axis);
      }
    }
    return shape.with(sum);
  }

  @Override
  public Values spreadTo(Values values) {
    Nd4jValues shape = (Nd4jValues) values;
    return shape.with(apply(Binary.ADD, Nd4j.zeros(type(), shape.array.shape()), array));
  }

  /** The numbers of {@link HeapValues}, so that one seed drops the same units on any backend. */
  @Override
  public Values uniform(long seed) {
    int channels = (int) array.size(1);
    BagLayout layout = BagLayout.of((int) array.size(0), (int) array.size(2), mask);
    float[] draws = HeapValues.uniform(seed, channels * layout.columns());
    float[] padded = new float[Math.toIntExact(array.length())];
    for (int c = 0; c < channels; c++) {
      for (int b = 0; b < layout.bags(); b++) {
        for (int i = layout.starts()[b]; i < layout.starts()[b + 1]; i++) {
          padded[(b * channels + c) * layout.length() + layout.slots()[i]] =
              draws[c * layout.columns() + i];
        }
      }
    }
    return with(Heap.array(padded, array.shape()).castTo(type()));
  }

  @Override
  public Values parameter(INDArray values, boolean matrix) {
    return new Nd4jValues(copy(values, type(), 1, values.size(0), values.size(1)), null);
  }

  @Override
  public Values read(INDArray source, boolean perInstance) {
    long length = perInstance ? array.size(2) : 1;
    INDArray values = copy(source, type(), source.size(0), source.size(1), length);
    return perInstance ? with(with(values).cleared()) : new Nd4jValues(values, null);
  }

  @Override
  public void write(INDArray target) {
    target.assign(copy(cleared(), target.dataType(), target.shape()));
  }

  @Override
  public double total() {
    return cleared().sumNumber().doubleValue();
  }

  private DataType type() {
    return array.dataType();
  }

  private INDArray kept() {
    return Objects.requireNonNull(mask);
  }

  private Nd4jValues with(INDArray result) {
    return new Nd4jValues(result, mask);
  }

  /** Zeros at the padding. Clamping does that even for NaN, which multiplying would keep. */
  private INDArray cleared() {
    if (mask == null) {
      return array;
    }
    INDArray bound = mask.div(mask.rsub(1));
    return apply(Binary.MAX, apply(Binary.MIN, array, bound), bound.neg());
  }

  /** The least float at the padding. */
  private INDArray lowered() {
    return apply(Binary.ADD, cleared(), kept().sub(1).muli(Float.MAX_VALUE));
  }

  private Values product(INDArray matrix) {
    INDArray product = matrix.mmul(columns(array));
    INDArray shaped = copy(product, type(), matrix.size(0), array.size(0), array.size(2));
    return with(shaped.permute(1, 0, 2).dup('c'));
  }

  private static INDArray columns(INDArray x) {
    return copy(x.permute(1, 0, 2), x.dataType(), x.size(1), x.size(0) * x.size(2));
  }

  private static INDArray array(Values values) {
    return ((Nd4jValues) values).array;
  }

  private static INDArray copy(INDArray x, DataType type, long... shape) {
    return x.castTo(type).dup('c').reshape('c', shape);
  }

  private static INDArray apply(Binary function, INDArray a, INDArray b) {
    String name =
        switch (function) {
          case ADD -> "add";
          case SUBTRACT -> "subtract";
          case MULTIPLY -> "multiply";
          case DIVIDE -> "divide";
          case MAX -> "maximum";
          case MIN -> "minimum";
          case GREATER -> "greater";
        };
    long[] shape = a.shape().clone();
    Arrays.setAll(shape, axis -> Math.max(a.size(axis), b.size(axis)));
    DataType type = function == Binary.GREATER ? DataType.BOOL : a.dataType();
    INDArray result = Nd4j.createUninitialized(type, shape, 'c');
    Nd4j.exec(DynamicCustomOp.builder(name).addInputs(a, b).addOutputs(result).build());
    return result.castTo(a.dataType());
  }
}
