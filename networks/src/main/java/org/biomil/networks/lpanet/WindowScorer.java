package org.biomil.networks.lpanet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import org.biomil.data.Bag;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.crops.Tiling;
import org.biomil.data.internal.preprocessing.PreparedSignal;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.Scores;
import org.jspecify.annotations.Nullable;

/** Scores bags of any length in bounded memory: read, crop, run, and pass on to a timeline. */
final class WindowScorer {
  private static final int CHUNK_SAMPLES = 1 << 16;
  private static final int ROUND_SAMPLES = 1 << 19;

  /** A round may be longer if it keeps no samples, and threads then wait less for one another. */
  private static final int ROUND_SAMPLES_BY_CHUNK = 1 << 21;

  private final LpanetSpec design;
  private final Ensemble ensemble;
  private final @Nullable BiConsumer<Cropped, List<Integer>> observer;

  /** Whether each thread scores the chunk that it has cropped, while that is in cache. */
  private final boolean byChunk;

  private final List<Chunk> waiting = new ArrayList<>();
  private long waitingSamples;

  /** Windows {@code from} up to {@code to} of one bag, which are read and filtered as one. */
  private record Chunk(
      PreparedSignal signal, Tiling tiling, WindowStitcher timeline, int from, int to) {}

  WindowScorer(LpanetSpec design, Ensemble ensemble) {
    this(design, ensemble, null);
  }

  /** {@code observer} gets each window in turn, with the indices of its crops that are kept. */
  WindowScorer(
      LpanetSpec design, Ensemble ensemble, @Nullable BiConsumer<Cropped, List<Integer>> observer) {
    this.observer = observer;
    this.design = design;
    this.ensemble = ensemble;
    byChunk = observer == null && ensemble.members().areShared();
  }

  List<Scores> score(List<Bag> bags) {
    CropGeometry cutter = design.cutter();
    long cost = (long) design.levels().size() * design.testOffsets();
    List<WindowStitcher> timelines = new ArrayList<>();
    for (Bag bag : bags) {
      PreparedSignal signal = design.filtering().open(bag.segment());
      Tiling tiling =
          Tiling.of(
              signal.length(), design.window(), cutter.margin(design.rate()), cutter.stride());
      WindowStitcher timeline =
          new WindowStitcher(design, ensemble.head(), tiling, bag.segment().start());
      timelines.add(timeline);
      int perChunk = (int) Math.max(1, CHUNK_SAMPLES / (cost * design.window()));
      for (int from = 0; from < tiling.count(); from += perChunk) {
        int to = Math.min(tiling.count(), from + perChunk);
        waiting.add(new Chunk(signal, tiling, timeline, from, to));
        waitingSamples += cost * (to - from) * Math.max(design.padded(), tiling.end(0));
        if (waitingSamples >= (byChunk ? ROUND_SAMPLES_BY_CHUNK : ROUND_SAMPLES)
            && waiting.size() >= Parallel.threads()) {
          flush();
        }
      }
    }
    flush();
    return timelines.stream().map(WindowStitcher::scores).toList();
  }

  private void flush() {
    if (waiting.isEmpty()) {
      return;
    }
    List<List<Cropped>> cropped = new ArrayList<>(Collections.nCopies(waiting.size(), List.of()));
    List<List<Scores>> scored = new ArrayList<>(Collections.nCopies(waiting.size(), List.of()));
    boolean own =
        byChunk && waiting.size() >= Math.min(ROUND_SAMPLES / CHUNK_SAMPLES, Parallel.threads());
    Parallel.forEach(
        waiting.size(),
        k -> {
          List<Cropped> chunk = crop(waiting.get(k));
          if (own) {
            scored.set(k, ensemble.score(chunk));
            chunk.replaceAll(Cropped::withoutValues);
          }
          cropped.set(k, chunk);
        });
    List<Cropped> windows = cropped.stream().flatMap(List::stream).toList();
    List<Scores> scores =
        own ? scored.stream().flatMap(List::stream).toList() : ensemble.score(windows);
    int at = 0;
    for (Chunk chunk : waiting) {
      for (int w = chunk.from(); w < chunk.to(); w++, at += design.testOffsets()) {
        List<double[]> offsets =
            scores.subList(at, at + design.testOffsets()).stream().map(Scores::bag).toList();
        List<Integer> kept =
            chunk
                .timeline()
                .add(w, windows.get(at), ensemble.mean(offsets), scores.get(at).instances());
        if (observer != null) {
          observer.accept(windows.get(at), kept);
        }
      }
    }
    waiting.clear();
    waitingSamples = 0;
  }

  /** Each window of {@code chunk} at each test offset. */
  private List<Cropped> crop(Chunk chunk) {
    Tiling tiling = chunk.tiling();
    long first = tiling.start(chunk.from());
    float[][] piece = chunk.signal().read(first, (int) (tiling.end(chunk.to() - 1) - first));
    List<Cropped> windows = new ArrayList<>();
    for (int w = chunk.from(); w < chunk.to(); w++) {
      int start = (int) (tiling.start(w) - first);
      int end = (int) (tiling.end(w) - first);
      float[][] window =
          design.scale(
              Arrays.stream(piece)
                  .map(x -> Arrays.copyOfRange(x, start, end))
                  .toArray(float[][]::new));
      for (int offset = 0; offset < design.testOffsets(); offset++) {
        windows.add(design.forPrediction(window, offset));
      }
    }
    return windows;
  }
}
