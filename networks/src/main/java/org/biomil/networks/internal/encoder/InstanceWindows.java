package org.biomil.networks.internal.encoder;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.networks.internal.encoder.InstanceLayout.Kind;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * The real instances of a padded batch, each as a window of one size. So a user's layers need no
 * masks, and padding enters no batch statistic. A short instance is repeated to fill its window,
 * which leaves its mean and maximum much as they were; a margin past the signal's end is zeros.
 */
final class InstanceWindows {
  private final InstanceLayout layout;
  private final int margin;
  private final int bags;
  private final int time;
  private final int columns;

  /** For column k of bag b, at {@code b * columns + k}: the end of the samples that it may read. */
  private final int[] ends;

  /** The places in {@link #ends} that hold an instance. */
  private final int[] real;

  InstanceWindows(InstanceLayout layout, int margin, int bags, int time, @Nullable INDArray mask) {
    this.layout = layout;
    this.margin = margin;
    this.bags = bags;
    this.time = time;
    columns = layout.crops().count(time);
    ends = new int[Math.multiplyExact(bags, columns)];
    float[] kept = mask == null ? null : Heap.copy(mask);
    boolean packed = layout.kind() == Kind.PACKED;
    for (int place = 0, end = 0; place < ends.length; place++) {
      int start = start(place);
      if (packed || start == 0) {
        int limit = packed ? Math.min(time, start + layout.width()) : time;
        end = kept == null ? limit : start;
        while (kept != null && end < limit && kept[place / columns * time + end] != 0) {
          end++;
        }
      }
      ends[place] = packed || start == 0 || start + layout.width() <= end ? end : 0;
    }
    real = IntStream.range(0, ends.length).filter(place -> ends[place] > start(place)).toArray();
  }

  int count() {
    return real.length;
  }

  /** The values in one window. */
  int size() {
    return layout.channels() * (layout.width() + 2 * margin);
  }

  /** Windows {@code from} up to {@code to} of {@code input}, as {@code [windows, values]}. */
  INDArray read(float[] input, int from, int to) {
    int length = layout.width() + 2 * margin;
    float[] windows = new float[Math.multiplyExact(to - from, size())];
    for (int n = from, at = 0; n < to; n++) {
      int start = start(real[n]);
      int first = Math.max(0, start - margin);
      int last = Math.min(ends[real[n]], start + layout.width() + margin);
      for (int c = 0; c < layout.channels(); c++, at += length) {
        int row = (real[n] / columns * layout.channels() + c) * time;
        System.arraycopy(input, row + first, windows, at + first - start + margin, last - first);
        for (int t = last - start; t < layout.width(); t++) {
          windows[at + margin + t] = windows[at + margin + t - (last - start)];
        }
      }
    }
    return Heap.array(windows, to - from, size());
  }

  long[] outputShape(int features) {
    return layout.kind() == Kind.WHOLE
        ? new long[] {bags, features}
        : new long[] {bags, features, columns};
  }

  /** Puts {@code vectors}, those of the windows from {@code from} on, in their places. */
  void scatter(float[] vectors, int from, int features, float[] output) {
    for (int i = 0; i < vectors.length; i++) {
      output[index(from + i / features, i % features, features)] = vectors[i];
    }
  }

  /** The reverse of {@link #scatter}, for all windows. */
  INDArray gather(float[] output, int features) {
    float[] vectors = new float[real.length * features];
    for (int i = 0; i < vectors.length; i++) {
      vectors[i] = output[index(i / features, i % features, features)];
    }
    return Heap.array(vectors, real.length, features);
  }

  /** Ones at the real instances, {@code [bags, instances]}; null for whole signals. */
  @Nullable INDArray outputMask() {
    float[] mask = new float[ends.length];
    Arrays.stream(real).forEach(place -> mask[place] = 1);
    return layout.kind() == Kind.WHOLE ? null : Heap.array(mask, bags, columns);
  }

  private int index(int window, int feature, int features) {
    return (real[window] / columns * features + feature) * columns + real[window] % columns;
  }

  private int start(int place) {
    return place % columns * layout.stride();
  }
}
