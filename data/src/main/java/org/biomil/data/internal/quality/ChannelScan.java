package org.biomil.data.internal.quality;

import java.util.ArrayList;
import java.util.List;
import org.biomil.data.Channel;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.data.internal.labels.Spans;
import org.biomil.data.internal.quality.DeadStretch.Kind;
import org.biomil.data.internal.threads.Parallel;

/**
 * One pass over one channel of a segment, as it was stored. It looks at blocks of a second, or of
 * 64 samples where that is longer, and keeps nothing of the healthy ones.
 */
final class ChannelScan {
  private static final double BLOCK_SECONDS = 1;
  private static final int FEWEST_IN_BLOCK = 64;
  private static final int MOST_IN_BLOCK = 1 << 20;
  private static final int READ_AT_ONCE = 1 << 16;
  private static final double LARGEST = 1e30;

  /** The share of a block at the ends of the range from which it is pinned, not just clipped. */
  private static final double PINNED_SHARE = 0.9;

  /** A range of fewer steps than this is that of a coarse sensor, and its ends are no rails. */
  private static final int FEWEST_STEPS = 16;

  /**
   * What the scan found.
   *
   * @param range the highest valid sample less the lowest; not above 0 if no two differ
   * @param level the largest magnitude of a valid sample
   * @param amplitude the geometric mean of the standard deviations of the healthy blocks; 0 if none
   * @param block the seconds of a block
   */
  record Result(
      List<DeadStretch> dropouts, double range, double level, double amplitude, double block) {
    boolean constant() {
      return !(range > 0);
    }
  }

  /** A stretch of the channel; a gap has no samples. */
  private record Piece(long from, long to, double[] samples) {}

  /** Equal samples, with the larger of the steps into and out of them. NaN stands for invalid. */
  private record Run(long from, long to, double value, double step) {}

  /** A block that is pinned if its extremes turn out to be those of the whole channel. */
  private record Suspect(
      long from, int count, double low, int lows, double high, int highs, double deviation) {}

  private final Segment segment;
  private final int index;
  private final Channel channel;
  private final Span span;
  private final long first;
  private final long end;
  private final int block;
  private final List<Run> runs = new ArrayList<>();
  private final List<Suspect> suspects = new ArrayList<>();
  private final List<DeadStretch> dropouts = new ArrayList<>();
  private double lowest = Double.POSITIVE_INFINITY;
  private double highest = Double.NEGATIVE_INFINITY;
  private double smallestStep = Double.POSITIVE_INFINITY;
  private double logDeviations;
  private long healthyBlocks;
  private long runStart;
  private double runValue = Double.NaN;
  private double runStep;

  private ChannelScan(Segment segment, int index) {
    this.segment = segment;
    this.index = index;
    channel = segment.recording().channels().get(index);
    span = Spans.of(segment);
    first = Math.round(span.start() * channel.rate());
    end = Math.max(first + 1, Math.round(span.end() * channel.rate()));
    block =
        (int) Math.max(FEWEST_IN_BLOCK, Math.min(MOST_IN_BLOCK, BLOCK_SECONDS * channel.rate()));
    runStart = first;
  }

  static Result of(Segment segment, int channel) {
    return new ChannelScan(segment, channel).scan();
  }

  private Result scan() {
    long stored = Math.min(end, channel.samples());
    Piece piece = read(first, stored);
    while (piece.to < stored) {
      piece = scanAndReadOn(piece, stored);
    }
    scan(piece);
    if (stored < end) {
      step(Math.max(first, stored), Double.NaN);
    }
    endRun(end, 0);
    runs.forEach(run -> dropouts.add(new DeadStretch(seconds(run.from, run.to), kind(run))));
    suspects.forEach(this::judge);
    return new Result(
        List.copyOf(dropouts),
        highest - lowest,
        Math.max(Math.abs(lowest), Math.abs(highest)),
        healthyBlocks == 0 ? 0 : Math.exp(logDeviations / healthyBlocks),
        block / channel.rate());
  }

  /** Scans a piece while another thread reads the next, which it returns. */
  private Piece scanAndReadOn(Piece piece, long stored) {
    Piece[] next = new Piece[1];
    Parallel.forEach(
        2,
        k -> {
          if (k == 0) {
            scan(piece);
          } else {
            next[0] = read(piece.to, stored);
          }
        });
    return next[0];
  }

  /** What follows sample {@code from}: a gap, samples or, from {@code stored} on, nothing. */
  private Piece read(long from, long stored) {
    long next =
        from < stored ? RecordingWithGaps.nextStored(segment.recording(), index, from) : from;
    if (next > from || from >= stored) {
      return new Piece(from, next, new double[0]);
    }
    int count = (int) Math.min(stored - from, (long) Math.max(1, READ_AT_ONCE / block) * block);
    return new Piece(from, from + count, segment.recording().read(index, from, count));
  }

  private void scan(Piece piece) {
    int count = piece.samples.length;
    if (count == 0 && piece.to > piece.from) {
      step(piece.from, Double.NaN);
    }
    for (int from = 0; from < count; from += block) {
      block(piece.samples, piece.from, from, Math.min(count, from + block));
    }
  }

  private void block(double[] x, long offset, int from, int to) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    double sum = 0;
    int valid = 0;
    for (int i = from; i < to; i++) {
      double value = x[i];
      if (Math.abs(value) <= LARGEST) {
        low = value < low ? value : low;
        high = value > high ? value : high;
        sum += value;
        valid++;
      }
    }
    followRuns(x, offset, from, to, valid == to - from);
    lowest = Math.min(lowest, low);
    highest = Math.max(highest, high);
    int count = to - from;
    if (valid == 0 || (low == high && valid == count)) {
      return;
    }
    int lows = 0;
    int highs = 0;
    int holes = 0;
    double mean = sum / valid;
    double squares = 0;
    for (int i = from; i < to; i++) {
      if (x[i] >= low && x[i] <= high) {
        lows += x[i] == low ? 1 : 0;
        highs += x[i] == high ? 1 : 0;
        squares += (x[i] - mean) * (x[i] - mean);
      } else if (i == from || Math.abs(x[i - 1]) <= LARGEST) {
        holes++;
      }
    }
    double deviation = low < high ? Math.sqrt(squares / valid) : 0;
    // A block with one run of missing samples borders a gap, whose exact ends are found from
    // the runs.
    if (2 * valid < count && (holes > 1 || low == high)) {
      add(offset + from, offset + to, Kind.PATCHY);
    } else if (lows + highs >= PINNED_SHARE * valid && 2 * count >= FEWEST_IN_BLOCK) {
      suspects.add(new Suspect(offset + from, count, low, lows, high, highs, deviation));
    } else {
      addHealthy(deviation);
    }
  }

  /** In a {@code whole} block, a run that touches neither end is too short to be kept. */
  private void followRuns(double[] x, long offset, int from, int to, boolean whole) {
    int last = to - 1;
    while (whole && last > from && x[last] == x[last - 1]) {
      last--;
    }
    for (int i = from; i <= last; i++) {
      double value = Math.abs(x[i]) <= LARGEST ? x[i] : Double.NaN;
      if (value == runValue) {
        continue;
      }
      step(offset + i, value);
      if (whole && i < last) {
        smallestStep = Math.min(smallestStep, smallestStep(x, i, last));
        runStart = offset + last;
        runValue = x[last];
        runStep = Math.abs(x[last] - x[last - 1]);
        return;
      }
    }
  }

  /**
   * The least difference above 0 between neighbours, of which there must be one. The bits of 0 less
   * one wrap around to the largest value, which spares a branch that cannot be predicted.
   */
  private static double smallestStep(double[] x, int from, int last) {
    long least = Long.MAX_VALUE;
    for (int i = from; i < last; i++) {
      long bits = Double.doubleToRawLongBits(Math.abs(x[i + 1] - x[i]));
      least = Math.min(least, (bits - 1) & Long.MAX_VALUE);
    }
    return Double.longBitsToDouble(least + 1);
  }

  private void addHealthy(double deviation) {
    if (deviation > 0) {
      logDeviations += Math.log(deviation);
      healthyBlocks++;
    }
  }

  /** Takes note that the sample at {@code at} may start a new run. */
  private void step(long at, double value) {
    if (Double.isNaN(value) && Double.isNaN(runValue)) {
      return;
    }
    double step = at == first ? 0 : Math.abs(value - runValue);
    smallestStep = step > 0 && step < smallestStep ? step : smallestStep;
    endRun(at, step);
    runStart = at;
    runValue = value;
    runStep = step;
  }

  private void endRun(long at, double step) {
    if (at - runStart >= (Double.isNaN(runValue) ? block / 2 : block)) {
      runs.add(new Run(runStart, at, runValue, Math.max(runStep, step)));
    }
  }

  private Kind kind(Run run) {
    if (Double.isNaN(run.value)) {
      return Kind.MISSING;
    }
    return run.step <= 1.5 * smallestStep ? Kind.RESTING : Kind.FLAT;
  }

  private void judge(Suspect s) {
    double steps = (highest - lowest) / smallestStep;
    int atRails = (s.low == lowest ? s.lows : 0) + (s.high == highest ? s.highs : 0);
    if (steps >= FEWEST_STEPS && atRails >= PINNED_SHARE * s.count) {
      add(s.from, s.from + s.count, Kind.PINNED);
      return;
    }
    if (steps < 1.5) {
      add(s.from, s.from + s.count, Kind.TWO_VALUED);
    }
    addHealthy(s.deviation);
  }

  /** Neighbouring blocks make one dropout. */
  private void add(long from, long to, Kind kind) {
    Span added = seconds(from, to);
    int last = dropouts.size() - 1;
    DeadStretch before = last < 0 ? null : dropouts.get(last);
    if (before != null && before.kind() == kind && before.span().end() == added.start()) {
      dropouts.set(last, new DeadStretch(new Span(before.span().start(), added.end()), kind));
    } else {
      dropouts.add(new DeadStretch(added, kind));
    }
  }

  private Span seconds(long from, long to) {
    return new Span(
        from == first ? span.start() : from / channel.rate(),
        to >= end ? span.end() : to / channel.rate());
  }
}
