package org.biomil.networks.conv;

import java.nio.FloatBuffer;
import java.util.Arrays;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.aggregation.internal.autodiff.Placement;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * The stretches of a batch that pass through the units on their own: crops, or whole signals. Piece
 * n is crop {@code n % each} of example {@code n / each}.
 */
final class Pieces {
  private static final float[] ZEROS = filled(0);
  private static final float[] ONES = filled(1);

  final int batch;
  final int time;
  final int each;
  final int width;
  final int stride;

  /** Valid samples per piece; 0 if it is masked, or too short to give an output. */
  final int[] lengths;

  private final ConvTrunk trunk;
  private final Crops.Kind kind;

  Pieces(ConvTrunk trunk, int batch, int time, @Nullable INDArray mask) {
    Crops crops = trunk.crops() == null ? Crops.whole() : trunk.crops();
    this.trunk = trunk;
    this.kind = crops.kind();
    this.batch = batch;
    this.time = time;
    this.each = crops.count(time);
    this.width = kind == Crops.Kind.WHOLE ? time : crops.width();
    this.stride = kind == Crops.Kind.WHOLE ? time : crops.stride();
    if (trunk.outputLength(Math.min(width, time)) == 0) {
      throw trunk.tooShort(time);
    }
    if (kind == Crops.Kind.PACKED && time % width != 0) {
      throw new IllegalArgumentException(
          "expected whole crops of " + width + " samples, found " + time + " samples");
    }
    this.lengths = new int[Math.multiplyExact(batch, each)];
    measure(mask == null ? null : values(mask));
  }

  /** The pieces that give an output. */
  int[] valid() {
    int[] valid = new int[lengths.length];
    int count = 0;
    for (int n = 0; n < lengths.length; n++) {
      if (lengths[n] > 0) {
        valid[count++] = n;
      }
    }
    return Arrays.copyOf(valid, count);
  }

  int example(int piece) {
    return piece / each;
  }

  int start(int piece) {
    return piece % each * stride;
  }

  /** The length of the output's last axis. */
  int columns() {
    return trunk.crops() == null ? trunk.outputLength(time) : each;
  }

  long[] outputShape() {
    return pooled()
        ? new long[] {batch, trunk.features()}
        : new long[] {batch, trunk.features(), columns()};
  }

  float[] newOutput() {
    return new float[Math.toIntExact((long) batch * trunk.features() * columns())];
  }

  /** The output's mask, in the type of the input's. */
  @Nullable INDArray outputMask(INDArray inputMask) {
    if (pooled()) {
      return null;
    }
    int columns = columns();
    float[] mask = new float[batch * columns];
    for (int n = 0; n < lengths.length; n++) {
      if (trunk.crops() == null) {
        Arrays.fill(mask, n * columns, n * columns + trunk.outputLength(lengths[n]), 1);
      } else if (lengths[n] > 0) {
        mask[n] = 1;
      }
    }
    return Heap.array(mask, batch, columns).castTo(inputMask.dataType());
  }

  private boolean pooled() {
    return trunk.crops() != null && kind == Crops.Kind.WHOLE;
  }

  private void measure(@Nullable FloatBuffer mask) {
    int span = kind == Crops.Kind.PACKED ? width : time;
    int valid = span;
    float[] row = new float[mask == null ? 0 : time];
    int previous = 0;
    boolean gives = false;
    for (int n = 0; n < lengths.length; n++) {
      if (mask != null && (kind == Crops.Kind.PACKED || start(n) == 0)) {
        if (start(n) == 0) {
          mask.get(example(n) * time, row);
          for (int t = 0; t < time; t++) {
            row[t] += 0; // Makes -0 equal to 0.
          }
        }
        valid = prefix(row, start(n), span, example(n));
      }
      boolean overhangs = kind == Crops.Kind.SLIDING && start(n) > 0 && start(n) + width > valid;
      int length = overhangs ? 0 : Math.min(valid, width);
      if (length > 0 && length != previous) {
        previous = length;
        gives = trunk.outputLength(length) > 0;
      }
      lengths[n] = gives ? length : 0;
    }
  }

  private FloatBuffer values(INDArray mask) {
    if (mask.size(0) != batch || mask.length() != (long) batch * time) {
      throw new IllegalArgumentException(
          "expected a mask of ["
              + batch
              + ", "
              + time
              + "], found "
              + Arrays.toString(mask.shape()));
    }
    return Placement.onHeap() && Heap.isDense(mask)
        ? Heap.floats(mask)
        : FloatBuffer.wrap(Heap.copy(mask));
  }

  private static int prefix(float[] mask, int from, int length, int example) {
    int ones = mask[from] == 0 ? 0 : run(mask, from, length, ONES);
    if (ones + run(mask, from + ones, length - ones, ZEROS) < length) {
      throw new IllegalArgumentException(
          "expected a mask of ones and then zeros, found otherwise in row " + example);
    }
    return ones;
  }

  /** How many values from {@code from} on equal those of {@code constant}. */
  private static int run(float[] mask, int from, int length, float[] constant) {
    for (int done = 0; done < length; done += constant.length) {
      int size = Math.min(constant.length, length - done);
      int mismatch = Arrays.mismatch(mask, from + done, from + done + size, constant, 0, size);
      if (mismatch >= 0) {
        return done + mismatch;
      }
    }
    return length;
  }

  private static float[] filled(float value) {
    float[] values = new float[2048];
    Arrays.fill(values, value);
    return values;
  }
}
