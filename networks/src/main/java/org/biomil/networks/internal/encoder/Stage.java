package org.biomil.networks.internal.encoder;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.deeplearning4j.nn.conf.layers.Layer;

/**
 * One layer of a user's stack, with its sizes filled in. Shapes are those of one instance: {@code
 * [features]}, {@code [channels, time]} or {@code [maps, height, width]}. The output of the stage
 * before is reshaped to {@code input} in row-major order.
 *
 * @param stepwise whether the layer takes vectors and is applied at each step of a sequence
 */
public record Stage(Layer layer, List<Long> input, List<Long> output, boolean stepwise)
    implements Serializable {

  /** The number of values in {@code shape}. */
  static long size(List<Long> shape) {
    return shape.stream().reduce(1L, Math::multiplyExact);
  }

  /** The shape of {@code count} instances. */
  public static long[] batch(long count, List<Long> shape) {
    return LongStream.concat(LongStream.of(count), shape.stream().mapToLong(Long::longValue))
        .toArray();
  }

  /** {@code shape} for a message. */
  static String describe(List<Long> shape) {
    return shape.stream().map(String::valueOf).collect(Collectors.joining(", ", "[batch, ", "]"));
  }

  /** How messages name {@code layer} at {@code index}, counted from 0. */
  public static String title(int index, Layer layer) {
    return "encoder layer " + (index + 1) + " (" + LayerTree.name(layer) + ")";
  }

  long parameters() {
    return layer.initializer().numParams(layer);
  }
}
