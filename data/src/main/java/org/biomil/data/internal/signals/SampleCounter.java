package org.biomil.data.internal.signals;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.biomil.data.internal.messages.Warnings;
import org.jspecify.annotations.Nullable;

/**
 * A column that numbers samples, and so shows which are missing. It may count in steps other than
 * 1, hold each number for several samples, and wrap around.
 */
public final class SampleCounter {
  private static final int PROBE = 2000;
  private static final int CHUNK = 1 << 16;

  /** The share of a counter's changes that are its usual step, at least. */
  private static final double REGULAR = 0.7;

  /** A counter that falls has wrapped only if that means no more lost numbers than these. */
  private static final int LOST_AT_WRAP = 256;

  private final Path file;
  private final Series numbers;
  private final long step;
  private final long held;
  private final boolean countsSamples;
  private final double top;
  private @Nullable SampleTimeline timeline;

  private interface Change {
    void visit(long index, double from, double to);
  }

  private SampleCounter(
      Path file, Series numbers, long step, long held, boolean named, double top) {
    this.file = file;
    this.numbers = numbers;
    this.step = step;
    this.held = held;
    this.top = top;
    countsSamples = named || wrapsBelow(Double.POSITIVE_INFINITY);
  }

  /**
   * The counter that {@code numbers} are, if they start like one.
   *
   * @param named whether its name says that it numbers samples, and not just the rows of a file
   */
  public static Optional<SampleCounter> of(Path file, Series numbers, boolean named) {
    double[] head = numbers.head(PROBE);
    if (!Arrays.stream(head).allMatch(n -> n == Math.rint(n))) {
      return Optional.empty();
    }
    List<Long> steps = new ArrayList<>();
    List<Long> holds = new ArrayList<>();
    int last = 0;
    for (int i = 1; i < head.length; i++) {
      if (head[i] != head[i - 1]) {
        steps.add((long) (head[i] - head[i - 1]));
        holds.add((long) i - last);
        last = i;
      }
    }
    long step = commonest(steps);
    long held = commonest(holds);
    boolean regular =
        step > 0
            && Collections.frequency(steps, step) >= REGULAR * steps.size()
            && Collections.frequency(holds, held) >= REGULAR * holds.size()
            && head.length - last <= 2 * held;
    double top =
        steps.stream().anyMatch(s -> s < 0)
            ? Arrays.stream(head).max().orElseThrow()
            : Double.POSITIVE_INFINITY;
    return regular || head.length == 1
        ? Optional.of(new SampleCounter(file, numbers, step, held, named, top))
        : Optional.empty();
  }

  /** Whether it goes up by 1 in each row. */
  public boolean isConsecutive() {
    return step == 1 && held == 1;
  }

  /** Whether it falls back early on, without having reached {@code number}. */
  public boolean wrapsBelow(double number) {
    return top < number;
  }

  boolean countsSamples() {
    return countsSamples;
  }

  /** The stored samples, with a gap for each number that is skipped. */
  public SampleTimeline timeline() {
    if (timeline == null) {
      timeline = place(modulus());
    }
    return timeline;
  }

  private static long commonest(List<Long> values) {
    return values.stream()
        .collect(Collectors.groupingBy(value -> value, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(1L);
  }

  /** By how much it falls when it wraps: a power of two, or else the fall that is most frequent. */
  private double modulus() {
    List<Long> falls = new ArrayList<>();
    double[] highest = {0};
    scan(
        (index, from, to) -> {
          highest[0] = Math.max(highest[0], from);
          if (to < from && falls.size() < PROBE) {
            falls.add((long) (from - to) + step);
          }
        });
    long usual = commonest(falls);
    double power = 2.0 * Long.highestOneBit((long) highest[0]);
    if (Collections.frequency(falls, usual) > Math.max(1, falls.size() / 2)
        && usual >= highest[0] - step) {
      return (double) usual;
    }
    return highest[0] + step >= 0.98 * power ? power : falls.size() == 1 ? (double) usual : 0;
  }

  private SampleTimeline place(double modulus) {
    List<SampleTimeline.Run> runs = new ArrayList<>(List.of(new SampleTimeline.Run(0, 0)));
    double[] missing = {0};
    boolean[] restarts = {false};
    scan(
        (index, from, to) -> {
          double lost = Math.rint((to - from + (to < from ? modulus : 0)) / step) - 1;
          if (to < from && (lost < 0 || lost > LOST_AT_WRAP)) {
            restarts[0] = true;
          } else if (lost > 0) {
            missing[0] += lost * held;
            runs.add(new SampleTimeline.Run(index, index + missing[0]));
            SignalLimits.within(file, "gaps", runs.size(), 0, SignalLimits.SEGMENTS);
          }
        });
    if (restarts[0]) {
      Warnings.warn(file + ": its sample numbers start again; the parts are read as one recording");
    }
    if (missing[0] > 0) {
      Warnings.warn(
          "%s: its sample numbers skip %s samples, which are read as missing"
              .formatted(file, (long) missing[0]));
    }
    return new SampleTimeline(file, runs, numbers.length(), 1);
  }

  private void scan(Change change) {
    double previous = numbers.head(1)[0];
    for (long at = 0; at < numbers.length(); at += CHUNK) {
      double[] chunk = numbers.read(at, (int) Math.min(CHUNK, numbers.length() - at));
      for (int i = 0; i < chunk.length; i++) {
        if (chunk[i] != previous) {
          change.visit(at + i, previous, chunk[i]);
        }
        previous = chunk[i];
      }
    }
  }
}
