package org.biomil.aggregation.internal.autodiff;

import java.lang.ref.Reference;
import java.nio.FloatBuffer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.bytedeco.javacpp.FloatPointer;
import org.nd4j.common.util.ArrayUtil;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.shape.Shape;
import org.nd4j.linalg.factory.Nd4j;

/** Bulk access to ND4J's memory, without the cost of an op. */
public final class Heap {
  private Heap() {}

  /** Lends out the values of any array in main memory, copying them only if it is not dense. */
  public static <T> T read(INDArray array, Function<FloatBuffer, T> reader) {
    INDArray dense = isDense(array) ? array : array.castTo(DataType.FLOAT).dup('c');
    try {
      return reader.apply(floats(dense));
    } finally {
      Reference.reachabilityFence(dense);
    }
  }

  /**
   * The memory of a {@link #isDense dense} array, valid only while that array is reachable and
   * open.
   */
  public static FloatBuffer floats(INDArray array) {
    if (!isDense(array)) {
      throw new IllegalArgumentException(
          "expected dense row-major floats, found " + Shape.shapeToStringShort(array));
    }
    return new FloatPointer(array.data().addressPointer()).capacity(array.length()).asBuffer();
  }

  /** The values of any array, in row-major order. */
  public static float[] copy(INDArray array) {
    if (!Placement.onHeap()) {
      return array.castTo(DataType.FLOAT).dup('c').data().asFloat();
    }
    float[] values = new float[Math.toIntExact(array.length())];
    read(array, floats -> floats.get(values));
    return values;
  }

  /** A new array of row-major {@code values}. ND4J's own factories copy them one at a time. */
  public static INDArray array(float[] values, long... shape) {
    if (values.length == 0 || !Placement.onHeap()) {
      return Nd4j.create(values, shape, 'c');
    }
    INDArray array = Nd4j.createUninitialized(DataType.FLOAT, shape, 'c');
    floats(array).put(values);
    return array;
  }

  /** A new array, all of whose row-major values {@code writer} puts. */
  public static INDArray array(Consumer<FloatBuffer> writer, long... shape) {
    if (!Placement.onHeap()) {
      FloatBuffer values = FloatBuffer.allocate(Math.toIntExact(ArrayUtil.prodLong(shape)));
      writer.accept(values);
      return array(values.array(), shape);
    }
    INDArray array = Nd4j.createUninitialized(DataType.FLOAT, shape, 'c');
    writer.accept(floats(array));
    return array;
  }

  /** Whether the array holds floats in row-major order without gaps. */
  public static boolean isDense(INDArray array) {
    long[] shape = array.shape();
    long[] strides = array.stride();
    long expected = 1;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      if (shape[axis] > 1 && strides[axis] != expected) {
        return false;
      }
      expected *= shape[axis];
    }
    return array.dataType() == DataType.FLOAT;
  }
}
