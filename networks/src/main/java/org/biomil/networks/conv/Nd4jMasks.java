package org.biomil.networks.conv;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * The masks of one batch. Each is built once, and serves all units of its length in both passes.
 */
final class Nd4jMasks implements AutoCloseable {
  private final DataType type;
  private final Map<Key, INDArray> built = new HashMap<>();

  /** A buffer, unlike an array, is compared by its contents. */
  private record Key(IntBuffer lengths, long time) {}

  Nd4jMasks(DataType type) {
    this.type = type;
  }

  /** Whether no piece ends before {@code time}, so that a mask would change nothing. */
  static boolean full(int[] lengths, long time) {
    return Arrays.stream(lengths).allMatch(length -> length == time);
  }

  /** As {@link Ops#mask}. It is shared, so must not be changed. */
  INDArray of(int[] lengths, long time) {
    return built.computeIfAbsent(
        new Key(IntBuffer.wrap(lengths), time), key -> Ops.mask(type, lengths, (int) time));
  }

  /** Zeroes the finite values of x past each piece's length, in place. */
  INDArray apply(INDArray x, int[] lengths) {
    return full(lengths, x.size(1)) ? x : x.muli(of(lengths, x.size(1)));
  }

  /** [1, 1, channels]: the sum of a dense x over the pieces and their valid positions. */
  INDArray total(INDArray x, int[] lengths) {
    INDArray total = Ops.zeros(type, 1, 1, x.size(2));
    INDArray mask = of(lengths, x.size(1));
    Ops.multiply(mask.reshape('c', 1, mask.length()), Ops.rows(x), Ops.rows(total), false);
    return total;
  }

  @Override
  public void close() {
    built.values().forEach(INDArray::close);
    built.clear();
  }
}
