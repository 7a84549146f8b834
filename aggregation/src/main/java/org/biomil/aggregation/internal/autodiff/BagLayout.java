package org.biomil.aggregation.internal.autodiff;

import java.nio.FloatBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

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
    float[] kept = mask == null ? null : Heap.copy(mask);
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

  /** Bags of these sizes, padded to the longest. */
  public static BagLayout of(int[] sizes) {
    int[] starts = new int[sizes.length + 1];
    int length = 0;
    for (int b = 0; b < sizes.length; b++) {
      starts[b + 1] = starts[b] + sizes[b];
      length = Math.max(length, sizes[b]);
    }
    int[] slots = new int[starts[sizes.length]];
    for (int b = 0; b < sizes.length; b++) {
      for (int t = 0; t < sizes[b]; t++) {
        slots[starts[b] + t] = t;
      }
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
  float[] read(INDArray array) {
    return Heap.read(array, data -> read(data, (int) array.size(1)));
  }

  float[] read(FloatBuffer data, int channels) {
    int columns = columns();
    float[] rows = new float[Math.multiplyExact(channels, columns)];
    for (int b = 0; b < bags(); b++) {
      int first = b * channels * length;
      if (isRun(b)) {
        for (int c = 0; c < channels; c++) {
          data.get(first + c * length, rows, c * columns + starts[b], size(b));
        }
        continue;
      }
      for (int i = starts[b]; i < starts[b + 1]; i++) {
        int from = first + slots[i];
        for (int c = 0; c < channels; c++) {
          rows[c * columns + i] = data.get(from + c * length);
        }
      }
    }
    return rows;
  }

  /** The inverse of {@link #read}, with zeros for padding. */
  void write(float[] rows, int channels, FloatBuffer data) {
    int columns = columns();

    float[] bag = new float[channels * length];
    for (int b = 0; b < bags(); b++) {
      if (size(b) < length) {
        Arrays.fill(bag, 0);
      }
      boolean run = isRun(b);
      for (int c = 0; c < channels; c++) {
        if (run) {
          System.arraycopy(rows, c * columns + starts[b], bag, c * length, size(b));
        } else {
          for (int i = starts[b]; i < starts[b + 1]; i++) {
            bag[c * length + slots[i]] = rows[c * columns + i];
          }
        }
      }
      data.put(b * bag.length, bag);
    }
  }

  /** Gives each column of {@code rows} its bag's value in the same row of {@code perBag}. */
  void spread(float[] perBag, int channels, float[] rows) {
    int bags = bags();
    int[] owners = new int[columns()];
    for (int b = 0; b < bags; b++) {
      Arrays.fill(owners, starts[b], starts[b + 1], b);
    }
    for (int c = 0; c < channels; c++) {
      for (int i = 0; i < owners.length; i++) {
        rows[c * owners.length + i] = perBag[c * bags + owners[i]];
      }
    }
  }

  /** Whether a bag starts the axis without gaps and is long enough to be worth a block copy. */
  private boolean isRun(int bag) {
    return size(bag) >= 8 && slots[starts[bag + 1] - 1] == size(bag) - 1;
  }
}
