package org.biomil.data.internal.signals;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.biomil.data.BadInputException;

/** Places runs of stored samples in time, with gaps between them. */
public final class SampleTimeline {
  private final long[] stored;
  private final long[] placed;

  /**
   * The start of a run without gaps.
   *
   * @param first the index of its first stored sample
   * @param time seconds after the start of the first run
   */
  public record Run(long first, double time) {}

  /** Reads stored samples. */
  public interface Reader {
    /** The {@code count} samples from index {@code from}. */
    double[] read(long from, int count);
  }

  /**
   * Places {@code runs}, which hold {@code samples} in all, on the nearest sample at {@code rate}.
   */
  public SampleTimeline(Path file, List<Run> runs, long samples, double rate) {
    stored = new long[runs.size() + 1];
    placed = new long[runs.size() + 1];
    long gaps = 0;
    for (int r = 0; r < runs.size(); r++) {
      stored[r] = runs.get(r).first();
      gaps = Math.max(gaps, Math.round(runs.get(r).time() * rate) - stored[r]);
      if (gaps > Math.max(SignalLimits.GAP_SAMPLES, samples * SignalLimits.GAP_RATIO)) {
        throw new BadInputException(
            file, "time jumps to " + runs.get(r).time() + " s, too far for the samples it holds");
      }
      placed[r] = stored[r] + gaps;
    }
    stored[runs.size()] = samples;
    placed[runs.size()] =
        SignalLimits.within(file, "samples", samples + gaps, 1, SignalLimits.SAMPLES);
  }

  /** A timeline without gaps. */
  public static SampleTimeline continuous(Path file, long samples) {
    return new SampleTimeline(file, List.of(new Run(0, 0)), samples, 1);
  }

  private SampleTimeline(long[] stored, long[] placed) {
    this.stored = stored;
    this.placed = placed;
  }

  /** The same, after a gap of {@code samples} at the start. */
  public SampleTimeline delayed(Path file, long samples) {
    SignalLimits.within(
        file, "samples before a channel starts", samples, 0, SignalLimits.GAP_SAMPLES);
    return samples == 0
        ? this
        : new SampleTimeline(
            LongStream.concat(LongStream.of(0), Arrays.stream(stored)).toArray(),
            LongStream.concat(LongStream.of(0), Arrays.stream(placed).map(at -> at + samples))
                .toArray());
  }

  /** The number of samples, gaps included. */
  public long length() {
    return placed[placed.length - 1];
  }

  /** The first sample from {@code from} on that lies in no gap. */
  long nextStored(long from) {
    int found = Arrays.binarySearch(placed, from);
    int run = found >= 0 ? found : -found - 2;
    return run + 1 < placed.length && from >= placed[run] + stored[run + 1] - stored[run]
        ? placed[run + 1]
        : from;
  }

  /** A range of the timeline, with NaN in the gaps. */
  public double[] read(long from, int count, Reader reader) {
    Objects.checkFromIndexSize(from, count, length());
    double[] values = new double[count];
    Arrays.fill(values, Double.NaN);
    int found = Arrays.binarySearch(placed, from);
    for (int r = found >= 0 ? found : -found - 2; placed[r] < from + count; r++) {
      long start = Math.max(from, placed[r]);
      long end = Math.min(from + count, placed[r] + stored[r + 1] - stored[r]);
      if (end > start) {
        double[] run = reader.read(stored[r] + start - placed[r], (int) (end - start));
        System.arraycopy(run, 0, values, (int) (start - from), run.length);
      }
    }
    return values;
  }
}
