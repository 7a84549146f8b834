package org.biomil.networks.bioenet;

import java.util.Arrays;
import java.util.List;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Windows as a graph's input.
 *
 * @param signals {@code [batch, channels, time]}
 * @param mask {@code [batch, time]}; null if the windows have one length
 */
record WindowBatch(INDArray signals, @Nullable INDArray mask) implements AutoCloseable {
  /** Packs {@code [channel][sample]} windows; zeros extend any shorter than {@code least}. */
  static WindowBatch of(List<float[][]> windows, int least) {
    int channels = windows.get(0).length;
    int[] lengths =
        windows.stream().mapToInt(window -> Math.max(least, window[0].length)).toArray();
    int time = Arrays.stream(lengths).max().orElseThrow();
    float[] zeros = new float[time];
    INDArray signals =
        Heap.array(
            values -> {
              for (float[][] window : windows) {
                for (float[] row : window) {
                  values.put(row).put(zeros, 0, time - row.length);
                }
              }
            },
            lengths.length,
            channels,
            time);
    return new WindowBatch(
        signals, Arrays.stream(lengths).allMatch(n -> n == time) ? null : mask(lengths, time));
  }

  private static INDArray mask(int[] lengths, int time) {
    float[] mask = new float[lengths.length * time];
    for (int w = 0; w < lengths.length; w++) {
      Arrays.fill(mask, w * time, w * time + lengths[w], 1);
    }
    return Heap.array(mask, lengths.length, time);
  }

  @Override
  public void close() {
    signals.close();
    if (mask != null) {
      mask.close();
    }
  }
}
