package org.biomil.networks.conv;

import static org.nd4j.linalg.indexing.NDArrayIndex.all;
import static org.nd4j.linalg.indexing.NDArrayIndex.interval;

import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.DynamicCustomOp;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.ops.transforms.Transforms;

/** ND4J idioms on arrays of [pieces, time, channels]. */
final class Ops {
  private Ops() {}

  static INDArray zeros(DataType type, long... shape) {
    return Nd4j.create(type, shape, 'c');
  }

  /**
   * An unfilled row-major array that the caller must close. A workspace would keep it to the end of
   * the layer's pass, and no longer.
   */
  static INDArray allocate(DataType type, long... shape) {
    return Nd4j.createUninitializedDetached(type, 'c', shape);
  }

  /** A copy that the caller must close. */
  static INDArray allocateCopy(INDArray x) {
    return allocate(x.dataType(), x.shape()).assign(x);
  }

  /** A row-major copy in another shape. */
  static INDArray reshaped(INDArray x, long... shape) {
    return x.dup('c').reshape('c', shape);
  }

  /** A view of a dense array as [pieces time, channels]. */
  static INDArray rows(INDArray x) {
    return x.reshape('c', x.size(0) * x.size(1), x.size(2));
  }

  /** A view of {@code count} positions, {@code step} apart, of the first channels. */
  static INDArray slice(INDArray x, long from, long step, long count, long channels) {
    return x.get(all(), interval(from, step, from + (count - 1) * step + 1), interval(0, channels));
  }

  static INDArray slice(INDArray x, long from, long count) {
    return slice(x, from, 1, count, x.size(2));
  }

  /** A copy of {@code length} positions, with x from position {@code at} on and zeros elsewhere. */
  static INDArray placed(INDArray x, long at, long length) {
    INDArray result = zeros(x.dataType(), x.size(0), length, x.size(2));
    long count = Math.min(x.size(1), length - at);
    slice(result, at, count).assign(slice(x, 0, count));
    return result;
  }

  /** Writes the product of matrices a and b to the row-major {@code result}, or adds it. */
  static void multiply(INDArray a, INDArray b, INDArray result, boolean add) {
    // As the transposed product, because cuBLAS writes column-major and ND4J would make a copy.
    Nd4j.gemm(b.transpose(), a.transpose(), result.transpose(), false, false, 1, add ? 1 : 0);
  }

  /**
   * [pieces, time, 1]: 1 before each piece's length, else 0. Only the lengths come from the host.
   */
  static INDArray mask(DataType type, int[] lengths, int time) {
    INDArray positions = Nd4j.linspace(DataType.INT32, 0L, time, 1L).reshape(1, time, 1);
    INDArray ends = Nd4j.createFromArray(lengths).reshape(lengths.length, 1, 1);
    try (INDArray inside = allocate(DataType.BOOL, lengths.length, time, 1)) {
      Nd4j.exec(
          DynamicCustomOp.builder("less").addInputs(positions, ends).addOutputs(inside).build());
      return allocate(type, inside.shape()).assign(inside);
    }
  }

  /** x under the mask's ones and {@code fill} elsewhere; a product would let NaN through. */
  static INDArray select(INDArray mask, INDArray x, double fill) {
    try (INDArray other = allocate(x.dataType(), x.shape());
        INDArray dense = allocateCopy(x)) {
      INDArray keep = other.assign(0).addi(mask).gt(0);
      INDArray result = zeros(x.dataType(), x.shape());
      Nd4j.exec(
          DynamicCustomOp.builder("select")
              .addInputs(keep, dense, other.assign(fill))
              .addOutputs(result)
              .build());
      return result;
    }
  }

  /** 1 at the first maximum along time, else 0. */
  static INDArray firstMaximum(INDArray x) {
    DataType type = x.dataType();
    long time = x.size(1);
    INDArray countdown = Nd4j.arange((double) time).castTo(type).rsubi(time).reshape(1, time, 1);
    INDArray rank = atMaximum(x.sub(x.max(true, 1))).muli(countdown);
    return atMaximum(rank.subi(rank.max(true, 1)));
  }

  /** Turns values less their maximum, in place, into 1 at the maximum and 0 below it. */
  static INDArray atMaximum(INDArray differences) {
    return Transforms.sign(differences, false).addi(1);
  }
}
