package org.biomil.networks.conv;

import static org.nd4j.linalg.indexing.NDArrayIndex.all;
import static org.nd4j.linalg.indexing.NDArrayIndex.interval;

import java.util.Arrays;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.DynamicCustomOp;
import org.nd4j.linalg.factory.Nd4j;

/** ND4J idioms on arrays of [pieces, time, channels]. */
final class Ops {
  private Ops() {}

  static INDArray zeros(DataType type, long... shape) {
    return Nd4j.create(type, shape, 'c');
  }

  /** A row-major copy in another shape. */
  static INDArray reshaped(INDArray x, long... shape) {
    return x.dup('c').reshape('c', shape);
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

  /** [pieces, time, 1]: 1 from each piece's {@code from} up to its {@code to}, else 0. */
  static INDArray mask(DataType type, int[] from, int[] to, int time) {
    float[] mask = new float[Math.multiplyExact(to.length, time)];
    for (int n = 0; n < to.length; n++) {
      Arrays.fill(mask, n * time + from[n], n * time + to[n], 1);
    }
    return Nd4j.createFromArray(mask).reshape(to.length, time, 1).castTo(type);
  }

  static INDArray mask(DataType type, int[] lengths, int time) {
    return mask(type, new int[lengths.length], lengths, time);
  }

  /** x under the mask's ones and {@code fill} elsewhere; a product would let NaN through. */
  static INDArray select(INDArray mask, INDArray x, double fill) {
    INDArray keep = zeros(x.dataType(), x.shape()).addi(mask).gt(0);
    INDArray other = zeros(x.dataType(), x.shape()).addi(fill);
    INDArray result = zeros(x.dataType(), x.shape());
    Nd4j.exec(
        DynamicCustomOp.builder("select")
            .addInputs(keep, x.dup('c'), other)
            .addOutputs(result)
            .build());
    return result;
  }

  /** 1 at the first maximum along time, else 0. */
  static INDArray firstMaximum(INDArray x) {
    DataType type = x.dataType();
    long time = x.size(1);
    INDArray countdown = Nd4j.arange((double) time).castTo(type).rsubi(time).reshape(1, time, 1);
    INDArray rank = x.sub(x.max(true, 1)).gte(0).castTo(type).muli(countdown);
    return rank.sub(rank.max(true, 1)).gte(0).castTo(type);
  }

  /** [1, 1, channels]: the sum over pieces and time. */
  static INDArray total(INDArray x) {
    return x.sum(true, 0, 1);
  }
}
