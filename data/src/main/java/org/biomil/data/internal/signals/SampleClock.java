package org.biomil.data.internal.signals;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Warnings;

/**
 * Finds the sampling rate and the gaps from the time of each sample.
 *
 * <p>Times may be rounded or jitter. A step well above the usual ones is a gap. The rate is the
 * shortest decimal that the times allow, so that times to a millisecond still give 360 Hz.
 */
final class SampleClock {
  static final double USUAL_QUANTILE = 0.9;
  static final double GAP_FACTOR = 1.6;

  private static final int CHUNK = 1 << 16;
  private static final int PROBE = 200;
  private static final double JITTER_SECONDS = 0.05;
  private static final int MAX_DIGITS = 15;

  /** Jitter explains no longer step back than this, and no longer lasting delay than that. */
  private static final double RESTART_SECONDS = 0.5;

  private static final double LOST_SECONDS = 0.1;

  /** A host has caught up with its device this many samples after a stall. */
  private static final int CATCH_UP = 1024;

  private static final String ESCAPE = "; --time-column none with --rate ignores the times";

  private final Path file;
  private final TimeColumn column;
  private final Series times;
  private final double perSecond;
  private final double origin;
  private final double usualStep;
  private final double period;
  private final List<SampleTimeline.Run> runs =
      new ArrayList<>(List.of(new SampleTimeline.Run(0, 0)));
  private double covered;
  private double span;
  private long repeats;
  private double deviation;
  private String fault = "";
  private String restart = "";

  private interface Visitor {
    void visit(long index, double time, double step);
  }

  /** Reads all of {@code column}. A stated rate, or else 0, may show the unit of its times. */
  SampleClock(Path file, TimeColumn column, double statedRate) {
    this.file = file;
    this.column = column;
    times = column.values();
    double[] head = times.head(CHUNK);
    origin = head[0];
    double step = usualStep(head);
    perSecond = column.perSecond().orElseGet(() -> unstatedUnit(file, head, step, statedRate));
    usualStep = step / perSecond;
    scan(this::findRuns);
    period = covered / (times.length() - runs.size());
    measureDeviation();
  }

  /** The decimal of fewest digits within a relative {@code doubt} of {@code rate}. */
  static double shortest(double rate, double doubt) {
    for (int digits = 1; digits < MAX_DIGITS && Double.isFinite(rate); digits++) {
      double rounded = new BigDecimal(rate).round(new MathContext(digits)).doubleValue();
      if (Math.abs(rounded / rate - 1) <= doubt) {
        return rounded;
      }
    }
    return rate;
  }

  String source() {
    return "the times in " + column.source();
  }

  /** Whether these are a computer's times of day, and not a device's own count. */
  boolean isHost() {
    return column.timeOfDay() || TimeColumn.isUnixTime(origin);
  }

  /** Whether the times lie close enough to an even grid to give a rate. */
  boolean isEven() {
    double allowed = Math.max(usualStep, Math.min(JITTER_SECONDS, covered / 100));
    return fault.isEmpty() && period > 0 && deviation <= allowed * (isCoarse() ? 2 : 1);
  }

  /** Whether nothing but rounding and gaps keeps the times off an even grid. */
  boolean isSteady() {
    boolean catchesUp = repeats > 0 && !isCoarse() && runs.size() > 1;
    return isEven() && !catchesUp && deviation <= Math.max(period / 4, 1.01 * resolution());
  }

  /** How far the times stray from an even grid, in samples; for choosing among clocks. */
  double unevenness() {
    return isEven() ? deviation / period + (isSteady() ? 1e-2 : 1) : Double.POSITIVE_INFINITY;
  }

  /** The relative error of the rate in {@link #sampling}. */
  double doubt() {
    double error = deviation + Math.ulp(origin) / perSecond;
    return 2 * error * Math.sqrt(runs.size()) / covered + 1e-12;
  }

  /** The relative error of {@link #meanRate}. */
  double spanDoubt() {
    return Math.abs(2 * (isSteady() ? deviation : usualStep) / span);
  }

  /** The rate at which {@code timeline} fills the time from the first sample to the last. */
  double meanRate(SampleTimeline timeline) {
    return (timeline.length() - 1) / span;
  }

  /** The shortest decimal for {@link #meanRate}. */
  double rateOver(SampleTimeline timeline) {
    if (!restart.isEmpty()) {
      throw new BadInputException(file, restart + ESCAPE);
    }
    return SignalLimits.rate(file, shortest(meanRate(timeline), spanDoubt()));
  }

  /** What the times alone say. */
  Sampling sampling() {
    if (!isEven()) {
      throw new BadInputException(
          file,
          fault.isEmpty()
              ? "its times are not evenly spaced; resample it, or give --rate"
              : fault + (restart.isEmpty() ? "; give --rate if it is known" : ESCAPE));
    }
    if (repeats > 0 && !isCoarse()) {
      Warnings.warn(file + ": " + repeats + " samples repeat the time of the one before");
    }
    if (runs.size() > 1 && !isSteady()) {
      Warnings.warn(
          file + ": its times jitter, so its gaps may be only delays; give --rate if it is known");
    }
    double rate = SignalLimits.rate(file, shortest(1 / period, doubt()));
    return new Sampling(rate, new SampleTimeline(file, runs, times.length(), rate), source());
  }

  /** The gaps of samples taken at {@code rate}. A delay that is caught up again is none. */
  SampleTimeline timelineAt(double rate) {
    if (isSteady()) {
      return sampling().timeline();
    }
    if (!restart.isEmpty()) {
      throw new BadInputException(file, restart + ESCAPE);
    }
    List<SampleTimeline.Run> lasting = new ArrayList<>(List.of(runs.get(0)));
    long previous = 0;
    double lostInAll = 0;
    for (SampleTimeline.Run run : runs.subList(1, runs.size())) {
      long first = run.first();
      double[] around = times.read(first - 1, 2);
      double step = (around[1] - around[0]) / perSecond;
      if (step > LOST_SECONDS) {
        double lost =
            leastLag(first, Math.min(times.length(), first + CATCH_UP), rate)
                - leastLag(Math.max(previous, first - CATCH_UP), first, rate);
        if (lost > Math.max(LOST_SECONDS, step / 2)) {
          lostInAll += Math.min(lost, step);
          lasting.add(new SampleTimeline.Run(first, first / rate + lostInAll));
          previous = first;
        }
      }
    }
    return new SampleTimeline(file, lasting, times.length(), rate);
  }

  /** The least by which the times in a range trail an even grid. */
  private double leastLag(long from, long to, double rate) {
    double[] stored = times.read(from, (int) (to - from));
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < stored.length; i++) {
      least = Math.min(least, (stored[i] - origin) / perSecond - (from + i) / rate);
    }
    return least;
  }

  private boolean isCoarse() {
    return repeats > times.length() / 100;
  }

  /** The power of ten, in seconds, to which the first times are rounded; or 0. */
  private double resolution() {
    double[] steps = TimeColumn.steps(times.head(PROBE)).toArray();
    int coarsest = (int) Math.floor(Math.log10(1.001 * usualStep * perSecond));
    return IntStream.range(0, 3)
            .mapToDouble(finer -> Math.pow(10, coarsest - finer))
            .filter(
                unit ->
                    Arrays.stream(steps)
                        .allMatch(s -> Math.abs(s / unit - Math.rint(s / unit)) < 0.01))
            .findFirst()
            .orElse(0)
        / perSecond;
  }

  /** Seconds, unless the size shows a finer Unix time or whole numbers come with a stated rate. */
  private static double unstatedUnit(Path file, double[] times, double step, double rate) {
    double first = times[0];
    if (first > 1e11) {
      return first > 1e17 ? 1e9 : first > 1e14 ? 1e6 : 1e3;
    }
    if (step < 9e-4 && isDayNumber(first)) {
      throw new BadInputException(
          file, "its times could be seconds or day numbers; name them 'time (s)' or 'time (days)'");
    }
    if (Math.abs(step * rate / 1000 - 1) < 0.05 && step < 1) {
      return 1000;
    }
    if (step >= 1 && rate > 0) {
      // Where samples share their times, only the mean step is that of one sample.
      boolean shared = TimeColumn.steps(times).filter(s -> s == 0).count() > times.length / 4;
      double scale =
          rate * (shared ? (times[times.length - 1] - first) / (times.length - 1) : step);
      double thousands = Math.pow(1000, Math.rint(Math.log10(scale) / 3));
      return Math.abs(scale / thousands - 1) < 0.5 && (shared || step != 1) ? thousands : scale;
    }
    if (step >= 1 && !TimeColumn.isUnixTime(first)) {
      Warnings.warn(
          file
              + ": times without a unit are read as seconds, which gives 1 Hz or less; if they are"
              + " milliseconds, name them 'time (ms)' or give --rate");
    }
    return 1;
  }

  /** Whether {@code time} is a day from 1980 to 2100, as a spreadsheet or MATLAB counts them. */
  private static boolean isDayNumber(double time) {
    return (time > 29_221 && time < 73_051) || (time > 723_181 && time < 767_011);
  }

  private static double usualStep(double[] times) {
    double[] steps = TimeColumn.steps(times).filter(step -> step > 0).sorted().toArray();
    return steps.length == 0 ? 0 : steps[(int) ((steps.length - 1) * USUAL_QUANTILE)];
  }

  private void findRuns(long index, double time, double step) {
    span = time;
    if (!(step >= 0) || Double.isInfinite(step)) {
      noteFault(index, time, step);
    } else if (step <= GAP_FACTOR * usualStep) {
      covered += step;
      repeats += index > 0 && step == 0 ? 1 : 0;
    } else if (runs.size() < SignalLimits.SEGMENTS) {
      runs.add(new SampleTimeline.Run(index, time));
    } else if (fault.isEmpty()) {
      fault = "gaps: expected at most " + SignalLimits.SEGMENTS;
    }
  }

  private void noteFault(long index, double time, double step) {
    boolean restarts =
        restart.isEmpty() && (step < -RESTART_SECONDS || (step < 0 && time <= 0 && !isHost()));
    if (fault.isEmpty() || restarts) {
      String found =
          "the time of sample " + (index + 1) + (step < 0 ? " goes back" : " is missing");
      fault = fault.isEmpty() ? found : fault;
      restart = restarts ? found : restart;
    }
  }

  private void measureDeviation() {
    int[] run = {0};
    scan(
        (index, time, step) -> {
          if (run[0] + 1 < runs.size() && runs.get(run[0] + 1).first() == index) {
            run[0]++;
          }
          SampleTimeline.Run start = runs.get(run[0]);
          double expected = start.time() + (index - start.first()) * period;
          deviation = Math.max(deviation, Math.abs(time - expected));
        });
  }

  private void scan(Visitor visitor) {
    double previous = 0;
    for (long at = 0; at < times.length(); at += CHUNK) {
      double[] chunk = times.read(at, (int) Math.min(CHUNK, times.length() - at));
      for (int i = 0; i < chunk.length; i++) {
        double time = (chunk[i] - origin) / perSecond;
        visitor.visit(at + i, time, time - previous);
        previous = time;
      }
    }
  }
}
