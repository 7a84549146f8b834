package org.biomil.data.internal.csv;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.csv.NumberSheet.Strand;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.ChannelHeading;
import org.biomil.data.internal.signals.SampleCounter;
import org.biomil.data.internal.signals.Series;
import org.biomil.data.internal.signals.TimeColumn;
import org.biomil.data.internal.table.TableHeader;

/**
 * Classifies a table's columns as times, sample counters or channels, and pairs each channel with
 * its time column.
 */
final class ColumnRoles {
  /** A column that merely rises has to be this long to pass for a clock. */
  private static final int LONG_ENOUGH = 50;

  /** An unnamed column that wraps sooner may be a sawtooth. */
  private static final int SOON = 200;

  final List<Strand> channels = new ArrayList<>();
  final List<Strand> clocks = new ArrayList<>();
  final List<Strand> numberings = new ArrayList<>();
  final List<SampleCounter> counters = new ArrayList<>();

  private final Path file;
  private final String option;
  private final boolean described;
  private final boolean rateKnown;
  private final boolean anyTimeOfDay;
  private final int chosen;

  /** Channels, and the clocks that time them; there may be none. */
  record Group(List<Strand> clocks, List<Strand> channels) {}

  /**
   * Sorts {@code strands}.
   *
   * @param option what {@code --time-column} says, if anything
   * @param described whether metadata stands above the table
   */
  ColumnRoles(
      Path file, List<Strand> strands, String option, boolean described, boolean rateKnown) {
    this.file = file;
    this.option = option;
    this.described = described;
    this.rateKnown = rateKnown;
    anyTimeOfDay = strands.stream().anyMatch(Strand::timeOfDay);
    chosen = option.isEmpty() || option.equals(TimeColumn.NONE) ? -1 : find(strands);
    for (Strand strand : strands) {
      boolean leading =
          channels.isEmpty() && strand.place() < strands.get(strands.size() - 1).place();
      if (strand.place() == chosen || isClock(strand, leading)) {
        clocks.add(strand);
      } else if (takeAsCounter(strand, leading)) {
        numberings.add(strand);
      } else if (leading && isUnnamedClock(strand)) {
        clocks.add(strand);
      } else {
        channels.add(strand);
      }
    }
    if (channels.isEmpty()) {
      throw new BadInputException(file, "has times but no channel of numbers");
    }
  }

  /**
   * One group, unless clocks tell different times. Then each channel goes by the clock to its left,
   * or in a table that starts with a channel and ends with a clock, by the one to its right.
   */
  List<Group> groups() {
    if (!option.isEmpty()) {
      return List.of(
          new Group(clocks.stream().filter(clock -> clock.place() == chosen).toList(), channels));
    }
    List<Strand> order =
        new ArrayList<>(
            Stream.concat(clocks.stream(), channels.stream())
                .sorted(Comparator.comparingInt(Strand::place))
                .toList());
    if (!clocks.contains(order.get(0))) {
      Collections.reverse(order);
    }
    if (!clocks.contains(order.get(0))) {
      return List.of(new Group(clocks, channels));
    }
    List<Group> groups = new ArrayList<>();
    Group group = new Group(new ArrayList<>(), new ArrayList<>());
    groups.add(group);
    int channelsLeft = channels.size();
    for (Strand strand : order) {
      boolean clock = clocks.contains(strand);
      if (clock
          && !group.channels().isEmpty()
          && channelsLeft > 0
          && differs(group.clocks().get(0), strand)) {
        group = new Group(new ArrayList<>(), new ArrayList<>());
        groups.add(group);
      }
      (clock ? group.clocks() : group.channels()).add(strand);
      channelsLeft -= clock ? 0 : 1;
    }
    return groups.size() == 1 ? List.of(new Group(clocks, channels)) : groups;
  }

  /** The times in {@code clock}, of which the first {@code samples} count. */
  TimeColumn times(Strand clock, long samples) {
    OptionalDouble perSecond =
        clock.timeOfDay() ? OptionalDouble.of(1) : TimeColumn.perSecond(option, clock.heading());
    return new TimeColumn(
        clock.label(), clock.values().range(0, samples), perSecond, clock.timeOfDay());
  }

  /** A device's timestamps in steps of 8 are hardly seconds, and nothing says what else. */
  void requireUnit(Strand clock) {
    Series values = clock.values();
    if (values.length() < 2 || times(clock, 2).perSecond().isPresent() || clock.at(0) > 1e11) {
      return;
    }
    ChannelHeading heading = clock.heading();
    boolean stamp =
        heading.mayBeTime()
            && (!heading.isTime() || TableHeader.key(heading.name()).contains("stamp"));
    double step = clock.at(1) - clock.at(0);
    if (stamp
        && TimeColumn.isWhole(values)
        && step > (TimeColumn.isUnixTime(clock.at(0)) ? 3600 : 1)) {
      throw new BadInputException(
          file,
          "the times in %s have no unit; give --rate, or the unit as in --time-column '%s (ms)'"
              .formatted(clock.label(), clock.place() + 1));
    }
  }

  /** Whether {@code other} is no second account of the instants in {@code first}. */
  private static boolean differs(Strand first, Strand other) {
    if (other.filled() < 2
        || first.filled() < 2
        || !TimeColumn.rises(other.values().range(0, other.filled()))) {
      return other.filled() < 3 && other.filled() != first.filled() && other.heading().mayBeTime();
    }
    if (first.filled() != other.filled()) {
      // A time column that is mostly empty is not the time base of any channel.
      return !Double.isNaN(other.at(0) + other.at(1));
    }
    if (first.timeOfDay()
        || other.timeOfDay()
        || TimeColumn.isUnixTime(first.at(0)) != TimeColumn.isUnixTime(other.at(0))) {
      return false;
    }
    long last = first.filled() - 1;
    double ratio = (first.at(last) - first.at(0)) / (other.at(last) - other.at(0));
    boolean alike = first.heading().equals(other.heading());
    return alike
        ? ratio != 1 || first.at(0) != other.at(0)
        : Math.abs(ratio / Math.pow(1000, Math.rint(Math.log10(ratio) / 3)) - 1) > 0.01;
  }

  private int find(List<Strand> strands) {
    ChannelHeading[] headings = new ChannelHeading[strands.get(strands.size() - 1).place() + 1];
    Arrays.fill(headings, new ChannelHeading("", ""));
    strands.forEach(strand -> headings[strand.place()] = strand.heading());
    int place = TimeColumn.indexOf(file, option, List.of(headings));
    if (strands.stream().noneMatch(strand -> strand.place() == place)) {
      throw new BadInputException(file, "--time-column: column " + (place + 1) + " holds no times");
    }
    return place;
  }

  private boolean isClock(Strand strand, boolean leading) {
    ChannelHeading heading = strand.heading();
    Series values = strand.values().range(0, Math.max(1, strand.filled()));
    if (strand.timeOfDay()
        || (heading.isTime()
            && option.isEmpty()
            && (leading || heading.name().length() > 2 || strand.values().length() < 3))) {
      return true;
    }
    if (heading.isTime() || heading.mayBeTime()) {
      boolean stamp = heading.isTime() ? !option.isEmpty() : values.length() >= LONG_ENOUGH;
      boolean brief = values.length() < 3 && strand.values().length() >= 3 && strand.at(0) == 0;
      if (brief || TimeColumn.ticks(values) || (stamp && TimeColumn.rises(values))) {
        return true;
      }
    }
    return TimeColumn.isUnixTime(strand.at(0))
        && !heading.mayBeCounter()
        && TimeColumn.rises(values);
  }

  private boolean takeAsCounter(Strand strand, boolean leading) {
    ChannelHeading heading = strand.heading();
    if (!heading.mayBeCounter() && !(leading && heading.isIndex())) {
      return false;
    }
    Optional<SampleCounter> counter =
        SampleCounter.of(file, strand.values(), heading.mayBeCounter())
            .filter(
                found ->
                    heading.mayBeCounter()
                        ? leading || heading.isCounter() || found.isConsecutive()
                        : numbersRows(found));
    counter.filter(found -> !option.equals(TimeColumn.NONE)).ifPresent(counters::add);
    return counter.isPresent() || heading.isCounter();
  }

  /** Only below a device's metadata may a column without a telling name count in steps. */
  private boolean numbersRows(SampleCounter counter) {
    return !counter.wrapsBelow(SOON)
        && (counter.isConsecutive() || (described && counter.wrapsBelow(Double.POSITIVE_INFINITY)));
  }

  private boolean isUnnamedClock(Strand strand) {
    if (!clocks.isEmpty()
        || anyTimeOfDay
        || !option.isEmpty()
        || !TimeColumn.ticks(strand.values())) {
      return false;
    }
    if (!strand.heading().name().matches("\\d*")) {
      Warnings.warn(
          "%s: %s rises evenly but is read as a channel; if it is the time, say so with --time-column"
              .formatted(file, strand.label()));
      return false;
    }
    if (!rateKnown && TimeColumn.isWhole(strand.values()) && strand.at(0) < 1e11) {
      throw new BadInputException(
          file,
          "starts with times in an unknown unit; give --rate, or the unit as in --time-column '1 (ms)'");
    }
    return true;
  }
}
