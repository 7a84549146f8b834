package org.biomil.networks.bioenet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.biomil.data.internal.crops.Tiling;
import org.biomil.data.internal.preprocessing.PreparedSignal;
import org.biomil.data.internal.threads.Parallel;

/**
 * Reads the windows of signals for prediction, in bounded memory.
 *
 * @param least the fewest samples that give the trunk an output
 */
record WindowReader(Windowing windowing, int least) {
  /** About how many samples of each channel go through the graph at once. */
  private static final int SAMPLES_AT_ONCE = 1 << 17;

  /** Windows {@code from} up to {@code to} of one signal, which are read and filtered as one. */
  private record Stretch(PreparedSignal signal, Tiling tiling, int from, int to) {}

  /** Lends {@code use} every window in order. Short signals share a batch if they need no mask. */
  void inBatches(List<PreparedSignal> signals, Consumer<WindowBatch> use) {
    List<Stretch> waiting = new ArrayList<>();
    int count = 0;
    for (PreparedSignal signal : signals) {
      Tiling tiling = windowing.windows(signal.length());
      int atOnce = Math.max(1, SAMPLES_AT_ONCE / tiling.width(0));
      for (int from = 0; from < tiling.count(); from += atOnce) {
        int to = Math.min(tiling.count(), from + atOnce);
        if (count > 0
            && (count + to - from > atOnce || waiting.get(0).tiling.width(0) != tiling.width(0))) {
          lend(waiting, use);
          waiting.clear();
          count = 0;
        }
        waiting.add(new Stretch(signal, tiling, from, to));
        count += to - from;
      }
    }
    if (count > 0) {
      lend(waiting, use);
    }
  }

  private void lend(List<Stretch> stretches, Consumer<WindowBatch> use) {
    List<List<float[][]>> read = new ArrayList<>(Collections.nCopies(stretches.size(), List.of()));
    Parallel.forEach(stretches.size(), s -> read.set(s, windows(stretches.get(s))));
    try (WindowBatch batch = WindowBatch.of(read.stream().flatMap(List::stream).toList(), least)) {
      use.accept(batch);
    }
  }

  private List<float[][]> windows(Stretch stretch) {
    Tiling tiling = stretch.tiling;
    long first = tiling.start(stretch.from);
    float[][] piece = stretch.signal.read(first, (int) (tiling.end(stretch.to - 1) - first));
    List<float[][]> windows = new ArrayList<>();
    for (int w = stretch.from; w < stretch.to; w++) {
      int at = (int) (tiling.start(w) - first);
      float[][] window = new float[piece.length][];
      Arrays.setAll(window, c -> Arrays.copyOfRange(piece[c], at, at + tiling.width(0)));
      windows.add(windowing.scaled(window));
    }
    return windows;
  }
}
