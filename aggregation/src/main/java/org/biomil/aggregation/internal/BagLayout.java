package org.biomil.aggregation.internal;

import java.lang.ref.Reference;
import java.nio.FloatBuffer;
import java.util.Arrays;
import org.bytedeco.javacpp.FloatPointer;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.shape.Shape;

/**
 * Where the instances of a padded batch lie once they are put end to end without the padding.
 *
 * @param starts the first column of each bag, and then the number of columns
 * @param slots each column's index along the padded axis
 * @param length the size of the padded axis
 */
public record BagLayout(int[] starts, int[] slots, int length) {
  /** The instances that {@code mask}, {@code [bags, length]}, keeps; all if it is null. */
  static BagLayout of(int bags, int length, @Nullable INDArray mask) {
    float[] kept = mask == null ? null : floats(mask);
    int[] starts = new int[bags + 1];
    int[] slots = new int[bags * length];
    int column = 0;
    for (int b = 0; b < bags; b++) {
      for (int t = 0; t < length; t++) {
        if (kept == null || kept[b * length + t] != 0) {
          slots[column++] = t;
        }
      }
      starts[b + 1] = column;
    }
    return new BagLayout(starts, slots, length);
  }

  int bags() {
    return starts.length - 1;
  }

  int columns() {
    return starts[bags()];
  }

  int size(int bag) {
    return starts[bag + 1] - starts[bag];
  }

  /** One row of columns for each channel of {@code array}, {@code [bags, channels, length]}. */
  float[][] read(INDArray array) {
    INDArray source = dense(array);
    try {
      return read(buffer(source), (int) source.size(1));
    } finally {
      Reference.reachabilityFence(source);
    }
  }

  private float[][] read(FloatBuffer data, int channels) {
    float[][] rows = new float[channels][columns()];
    for (int b = 0; b < bags(); b++) {
      boolean run = isRun(b);
      for (int c = 0; c < rows.length; c++) {
        int base = (b * rows.length + c) * length;
        if (run) {
          data.get(base, rows[c], starts[b], size(b));
        } else {
          for (int i = starts[b]; i < starts[b + 1]; i++) {
            rows[c][i] = data.get(base + slots[i]);
          }
        }
      }
    }
    return rows;
  }

  /** The inverse of {@link #read}, with zeros for padding. */
  void write(float[][] rows, INDArray target) {
    FloatBuffer data = buffer(target);
    float[] bag = new float[rows.length * length];
    for (int b = 0; b < bags(); b++) {
      if (size(b) < length) {
        Arrays.fill(bag, 0);
      }
      boolean run = isRun(b);
      for (int c = 0; c < rows.length; c++) {
        if (run) {
          System.arraycopy(rows[c], starts[b], bag, c * length, size(b));
        } else {
          for (int i = starts[b]; i < starts[b + 1]; i++) {
            bag[c * length + slots[i]] = rows[c][i];
          }
        }
      }
      data.put(b * bag.length, bag);
    }
  }

  /** Whether a bag starts the axis without gaps and is long enough to be worth a block copy. */
  private boolean isRun(int bag) {
    return size(bag) >= 16 && slots[starts[bag + 1] - 1] == size(bag) - 1;
  }

  /** The values of {@code array} in c order. */
  public static float[] floats(INDArray array) {
    INDArray source = dense(array);
    float[] values = new float[(int) source.length()];
    try {
      buffer(source).get(values);
    } finally {
      Reference.reachabilityFence(source);
    }
    return values;
  }

  /** {@code array} as c-ordered floats without gaps. */
  private static INDArray dense(INDArray array) {
    INDArray floats = array.castTo(DataType.FLOAT);
    boolean dense = floats.ordering() == 'c' && Shape.hasDefaultStridesForShape(floats);
    return dense ? floats : floats.dup('c');
  }

  /** The memory of a dense array, valid while the array is reachable. */
  static FloatBuffer buffer(INDArray dense) {
    return new FloatPointer(dense.data().addressPointer())
        .position(0)
        .capacity(dense.length())
        .limit(dense.length())
        .asBuffer();
  }
}
