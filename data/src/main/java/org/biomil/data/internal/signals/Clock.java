package org.biomil.data.internal.signals;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.ReadOptions;
import org.biomil.data.internal.Warnings;

/**
 * Finds the sampling rate and the gaps from the time of each sample.
 *
 * <p>Times may be rounded or jitter. A step well above the usual ones is a gap. The rate is the
 * shortest decimal that the times allow, so that times to a millisecond still give 360 Hz.
 */
public final class Clock {
  private static final int CHUNK = 1 << 16;
  private static final int PROBE = 200;
  private static final double USUAL_QUANTILE = 0.9;
  private static final double GAP_FACTOR = 1.6;
  private static final double JITTER_SECONDS = 0.05;
  private static final int MAX_DIGITS = 15;

  private final Path file;
  private final Series times;
  private final double perSecond;
  private final double origin;
  private final double usualStep;
  private final List<Timeline.Run> runs = new ArrayList<>(List.of(new Timeline.Run(0, 0)));
  private double covered;
  private long repeats;
  private double deviation;

  private interface Visitor {
    void visit(long index, double time, double step);
  }

  private Clock(Path file, Series times, double perSecond) {
    this.file = file;
    this.times = times;
    this.perSecond = perSecond;
    origin = times.head(1)[0];
    usualStep = usualStep(times.head(CHUNK)) / perSecond;
  }

  /**
   * The sampling that {@code times} describe.
   *
   * @param perSecond how many of their units make a second; empty if no unit is stated
   */
  public static Sampling sampling(
      Path file, Series times, OptionalDouble perSecond, ReadOptions options) {
    if (times.length() < 2) {
      return Sampling.given(file, options, times.length());
    }
    double scale = perSecond.orElseGet(() -> unstatedUnit(file, times.head(CHUNK), options));
    return new Clock(file, times, scale).sampling(options);
  }

  /** Whether the start of {@code series} rises in near-equal steps, as no biosignal does. */
  public static boolean ticks(Series series) {
    double[] steps = steps(series.head(PROBE)).sorted().toArray();
    int n = steps.length;
    return n >= 2
        && steps[0] > 0
        && !Double.isNaN(steps[n - 1])
        && steps[(int) Math.round((n - 1) * USUAL_QUANTILE)] <= GAP_FACTOR * steps[n / 10];
  }

  /** Whether the start of {@code series} holds whole numbers only. */
  public static boolean isWhole(Series series) {
    return Arrays.stream(series.head(PROBE)).allMatch(t -> t == Math.rint(t));
  }

  /** Whether {@code series} starts with consecutive whole numbers. */
  public static boolean counts(Series series) {
    return isWhole(series) && steps(series.head(PROBE)).allMatch(step -> step == 1);
  }

  /** Seconds, unless the size shows a finer Unix time or whole numbers come with a given rate. */
  private static double unstatedUnit(Path file, double[] times, ReadOptions options) {
    if (times[0] > 1e11) {
      return times[0] > 1e17 ? 1e9 : times[0] > 1e14 ? 1e6 : 1e3;
    }
    double step = usualStep(times);
    if (step < 9e-4 && isDayNumber(times[0])) {
      throw new BadInputException(
          file, "its times could be seconds or day numbers; name them 'time (s)' or 'time (days)'");
    }
    if (Math.abs(step * options.rate().orElse(0) / 1000 - 1) < 0.05 && step < 1) {
      return 1000;
    }
    if (step >= 1 && options.rate().isPresent()) {
      double scale = step * options.rate().getAsDouble();
      double thousands = Math.pow(1000, Math.rint(Math.log10(scale) / 3));
      return Math.abs(scale / thousands - 1) < 0.5 && step != 1 ? thousands : scale;
    }
    if (step >= 1 && times[0] < 1e8) {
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

  private static DoubleStream steps(double[] times) {
    return IntStream.range(1, times.length).mapToDouble(i -> times[i] - times[i - 1]);
  }

  private static double usualStep(double[] times) {
    double[] steps = steps(times).filter(step -> step > 0).sorted().toArray();
    return steps.length == 0 ? 0 : steps[(int) ((steps.length - 1) * USUAL_QUANTILE)];
  }

  private Sampling sampling(ReadOptions options) {
    scan(this::findRuns);
    double period = covered / (times.length() - runs.size());
    measureDeviation(period);
    boolean coarse = repeats > times.length() / 100;
    double allowed = Math.max(usualStep, Math.min(JITTER_SECONDS, covered / 100));
    if (!(period > 0) || deviation > allowed * (coarse ? 2 : 1)) {
      if (options.rate().isEmpty()) {
        throw new BadInputException(
            file, "its times are not evenly spaced; resample it, or give --rate to ignore them");
      }
      Warnings.warn(file + ": its times are not evenly spaced, so --rate is used instead");
      return Sampling.given(file, options, times.length());
    }
    if (repeats > 0 && !coarse) {
      Warnings.warn(file + ": " + repeats + " samples repeat the time of the one before");
    }
    double error = deviation + Math.ulp(origin) / perSecond;
    double doubt = 2 * error * Math.sqrt(runs.size()) / covered + 1e-12;
    double rate = SignalLimits.rate(file, shortest(1 / period, doubt));
    return new Sampling(rate, new Timeline(file, runs, times.length(), rate));
  }

  private void findRuns(long index, double time, double step) {
    if (!(step >= 0) || Double.isInfinite(step)) {
      String fault = step < 0 ? "goes back; expected rising times" : "is missing";
      throw new BadInputException(file, "the time of sample " + (index + 1) + " " + fault);
    }
    if (step > GAP_FACTOR * usualStep) {
      runs.add(new Timeline.Run(index, time));
      SignalLimits.within(file, "gaps", runs.size(), 0, SignalLimits.SEGMENTS);
    } else {
      covered += step;
      repeats += index > 0 && step == 0 ? 1 : 0;
    }
  }

  private void measureDeviation(double period) {
    int[] run = {0};
    scan(
        (index, time, step) -> {
          if (run[0] + 1 < runs.size() && runs.get(run[0] + 1).first() == index) {
            run[0]++;
          }
          Timeline.Run start = runs.get(run[0]);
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

  /** The decimal of fewest digits within a relative {@code doubt} of {@code rate}. */
  private static double shortest(double rate, double doubt) {
    for (int digits = 1; digits < MAX_DIGITS && Double.isFinite(rate); digits++) {
      double rounded = new BigDecimal(rate).round(new MathContext(digits)).doubleValue();
      if (Math.abs(rounded / rate - 1) <= doubt) {
        return rounded;
      }
    }
    return rate;
  }
}
