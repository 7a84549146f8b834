package org.biomil.data.internal.signals;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.table.Table;

/**
 * The time of each sample, as stored.
 *
 * @param source what messages call it, as in {@code column 'time'}
 * @param perSecond how many of its units make a second; empty if no unit is stated
 * @param timeOfDay whether it was written as clock times
 */
public record TimeColumn(
    String source, Series values, OptionalDouble perSecond, boolean timeOfDay) {
  private static final int PROBE = 200;
  private static final int LONG_PROBE = 1 << 14;
  private static final int FEW_STEPS = 4;

  /** The option's value that says there are no times. */
  public static final String NONE = "none";

  /** Whether the start of {@code series} rises in near-equal steps, as no biosignal does. */
  public static boolean ticks(Series series) {
    double[] steps = steps(series.head(PROBE)).sorted().toArray();
    int n = steps.length;
    return n >= 2
        && steps[0] > 0
        && !Double.isNaN(steps[n - 1])
        && steps[(int) Math.round((n - 1) * SampleClock.USUAL_QUANTILE)]
            <= SampleClock.GAP_FACTOR * steps[n / 10];
  }

  /** Whether the start of {@code series} rises on the whole, as even a poor clock does. */
  public static boolean rises(Series series) {
    double[] steps = steps(series.head(LONG_PROBE)).toArray();
    double forward = Arrays.stream(steps).filter(step -> step > 0).sum();
    double back = -Arrays.stream(steps).filter(step -> step < 0).sum();
    return ticks(series)
        || (Arrays.stream(steps).filter(step -> step > 0).count() >= FEW_STEPS
            && back < forward / 2);
  }

  /** Whether the start of {@code series} holds whole numbers only. */
  public static boolean isWhole(Series series) {
    return Arrays.stream(series.head(PROBE)).allMatch(t -> t == Math.rint(t));
  }

  /** Whether {@code value} is a Unix time from 2001 to 2065, in seconds or thousandths of them. */
  public static boolean isUnixTime(double value) {
    return DoubleStream.of(1, 1e3, 1e6, 1e9)
        .anyMatch(unit -> value >= 1e9 * unit && value < 3e9 * unit);
  }

  /** The index among {@code headings} of the one that {@code --time-column} names. */
  public static int indexOf(Path file, String option, List<ChannelHeading> headings) {
    List<String> names = headings.stream().map(ChannelHeading::name).toList();
    String wanted = ChannelHeading.of(option).name();
    for (String name : List.of(option, wanted)) {
      for (int c = 0; c < names.size(); c++) {
        if (names.get(c).equalsIgnoreCase(name)) {
          return c;
        }
      }
    }
    int number = wanted.matches("\\d{1,6}") ? Integer.parseInt(wanted) : 0;
    if (number < 1 || number > names.size()) {
      throw new BadInputException(
          file,
          "--time-column: expected none, a number from 1 to %s or one of %s, found %s"
              .formatted(names.size(), Table.show(String.join(", ", names)), Table.show(option)));
    }
    return number - 1;
  }

  /** The unit that {@code --time-column} gives, or else that of the column's {@code heading}. */
  public static OptionalDouble perSecond(String option, ChannelHeading heading) {
    OptionalDouble given = ChannelHeading.of(option).perSecond();
    return given.isPresent() ? given : heading.perSecond();
  }

  static DoubleStream steps(double[] times) {
    return IntStream.range(1, times.length).mapToDouble(i -> times[i] - times[i - 1]);
  }
}
