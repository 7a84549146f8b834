package org.biomil.networks.conv;

import static org.biomil.networks.conv.Ops.allocate;
import static org.biomil.networks.conv.Ops.allocateCopy;
import static org.biomil.networks.conv.Ops.multiply;
import static org.biomil.networks.conv.Ops.rows;
import static org.biomil.networks.conv.Ops.slice;
import static org.nd4j.linalg.indexing.NDArrayIndex.all;
import static org.nd4j.linalg.indexing.NDArrayIndex.interval;

import java.util.function.BiConsumer;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * A unit's convolution of x and its gradients, as matrix products. The samples under one tap of the
 * kernel are copied out at a time, so the only temporary is no larger than x. A narrow input has
 * all its taps copied together, as thin products are slow.
 *
 * <p>Weights are [maps, inputs, width], and signals [pieces, time, channels].
 */
final class Nd4jConvolution {
  /** So many values for each position are few, however few the maps. */
  private static final int NARROW = 64;

  private final ConvUnit unit;
  private final INDArray x;
  private final long inputs;
  private final int time;
  private final int tapsAtOnce;

  Nd4jConvolution(ConvUnit unit, INDArray x) {
    this.unit = unit;
    this.x = x;
    inputs = x.size(2);
    time = unit.convolvedLength((int) x.size(1));
    tapsAtOnce = inputs * unit.width() <= Math.max(NARROW, unit.maps()) ? unit.width() : 1;
  }

  /** The convolution, which the caller must close. */
  INDArray forward(INDArray weights) {
    INDArray z = allocate(x.dataType(), x.size(0), time, unit.maps()).assign(0);
    try (INDArray byTap = allocateCopy(weights.permute(2, 1, 0));
        INDArray columns = columns()) {
      for (int tap = 0; tap < unit.width(); tap += tapsAtOnce) {
        gather(columns, tap);
        multiply(rows(columns), matrix(byTap, tap), rows(z), true);
      }
    }
    return z;
  }

  /** Fills {@code gradient}, that of the weights, from that of the convolution. */
  void weightsBackward(INDArray dz, INDArray gradient) {
    try (INDArray byTap = allocate(x.dataType(), unit.width(), inputs, unit.maps()).assign(0);
        INDArray columns = columns()) {
      for (int tap = 0; tap < unit.width(); tap += tapsAtOnce) {
        gather(columns, tap);
        multiply(rows(columns).transpose(), rows(dz), matrix(byTap, tap), false);
      }
      gradient.assign(byTap.permute(2, 1, 0));
    }
  }

  /** The gradient of x, which the caller must close. It is not zero past each piece's end. */
  INDArray inputBackward(INDArray dz, INDArray weights) {
    INDArray dx = allocate(x.dataType(), x.shape()).assign(0);
    try (INDArray byTap = allocateCopy(weights.permute(2, 1, 0));
        INDArray columns = columns().assign(0)) {
      for (int tap = 0; tap < unit.width(); tap += tapsAtOnce) {
        multiply(rows(dz), matrix(byTap, tap).transpose(), rows(columns), false);
        forEachTap(columns, dx, tap, (column, samples) -> samples.addi(column));
      }
    }
    return dx;
  }

  private INDArray columns() {
    return allocate(x.dataType(), x.size(0), time, tapsAtOnce * inputs);
  }

  /** The rows of [width inputs, maps] that go with the columns from {@code firstTap} on. */
  private INDArray matrix(INDArray byTap, int firstTap) {
    return rows(byTap).get(interval(firstTap * inputs, (firstTap + tapsAtOnce) * inputs), all());
  }

  private void gather(INDArray columns, int firstTap) {
    forEachTap(columns.assign(0), x, firstTap, INDArray::assign);
  }

  /**
   * Pairs a view of each tap's columns with one of the samples under it, leaving out the padding.
   */
  private void forEachTap(
      INDArray columns, INDArray signal, int firstTap, BiConsumer<INDArray, INDArray> action) {
    for (int t = 0; t < tapsAtOnce; t++) {
      long shift = (long) (firstTap + t) * unit.dilation() - unit.zerosBefore();
      long from = Math.max(0, -Math.floorDiv(shift, unit.stride()));
      long to = Math.min(time, Math.floorDiv(x.size(1) - 1 - shift, unit.stride()) + 1);
      if (from < to) {
        action.accept(
            columns.get(all(), interval(from, to), interval(t * inputs, (t + 1) * inputs)),
            slice(signal, from * unit.stride() + shift, unit.stride(), to - from, inputs));
      }
    }
  }
}
