package org.biomil.data.internal.arrays;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.ReadOptions;
import org.biomil.data.internal.arrays.Variables.Array;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.ChannelHeading;
import org.biomil.data.internal.signals.RateChoice;
import org.biomil.data.internal.signals.Sampling;
import org.biomil.data.internal.signals.Series;
import org.biomil.data.internal.signals.SeriesRecording;
import org.biomil.data.internal.signals.SeriesRecording.Column;
import org.biomil.data.internal.signals.SeriesRecording.Extras;
import org.biomil.data.internal.signals.SignalLimits;
import org.biomil.data.internal.signals.StatedRate;
import org.biomil.data.internal.signals.StoredRecording;
import org.biomil.data.internal.signals.TimeColumn;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.table.TableHeader;

/**
 * Reads named arrays as a recording. The largest array, all others of its length, and any that has
 * a rate of its own are the channels. Variables with the usual names give rates, names and units.
 */
public final class ArraySignals {
  private static final Set<String> NAMES =
      Set.of(
          "labels",
          "label",
          "channels",
          "channelnames",
          "chnames",
          "names",
          "leads",
          "columns",
          "signame");
  private static final Set<String> UNITS = Set.of("units", "unit");
  private static final Set<String> INTERVALS =
      Set.of("isi", "dt", "samplinginterval", "sampleinterval", "samplingperiod");
  private static final Set<String> INTERVAL_UNITS =
      Set.of("isiunits", "dtunits", "dtunit", "timeunits", "timeunit");
  private static final int NAMES_SHOWN = 20;

  private final Path file;
  private final Variables variables;
  private final ReadOptions options;

  /** The names that are worth a look for each channel, which keeps that look short. */
  private final Variables numbers;

  private final List<Array> times;
  private final Map<List<?>, Sampling> samplings = new HashMap<>();

  /** One channel of an array. */
  private record Signal(Array array, ChannelHeading heading, Series values) {}

  private ArraySignals(Path file, Variables variables, ReadOptions options) {
    this.file = file;
    this.variables = variables;
    this.options = options;
    numbers =
        new Variables(
            variables.arrays().stream()
                .filter(a -> isRate(a) || isInterval(a) || isCalibration(a))
                .toList(),
            List.of());
    times = variables.arrays().stream().filter(a -> a.count() > 1 && isTime(a)).toList();
  }

  /** The recording that {@code variables} hold. */
  public static StoredRecording open(
      Path file, String format, Variables variables, ReadOptions options) {
    if (variables.textsAround(Variables.TOP, Set.of("data")).stream()
        .anyMatch(name -> name.endsWith(".fdt"))) {
      throw new BadInputException(
          file,
          "is an EEGLAB set with its samples in a .fdt file, which biomil does not read; save it as one file, or as EDF");
    }
    return JoinedChannels.fits(variables)
        ? new SeriesRecording(
            file, format, new JoinedChannels(file, variables).columns(), Extras.NONE)
        : new ArraySignals(file, variables, options).recording(format);
  }

  private StoredRecording recording(String format) {
    List<Array> arrays =
        variables.arrays().stream().filter(a -> a.count() > 1 && !isTime(a) && !isRate(a)).toList();
    Array largest =
        arrays.stream()
            .max(Comparator.comparingLong(Array::count))
            .orElseThrow(() -> new BadInputException(file, "holds no array of real numbers"));
    long samples = shape(largest).samples();
    SignalLimits.within(
        file, "arrays", arrays.size() + numbers.arrays().size(), 0, 4L * SignalLimits.CHANNELS);
    List<Array> shared = rates(largest);
    Map<Boolean, List<Array>> parts =
        arrays.stream()
            .collect(
                Collectors.partitioningBy(
                    a ->
                        !ChannelHeading.of(a.name()).isCounter()
                            && (a.length() == samples || hasOwnRate(a, shared))));
    List<Array> kept = parts.getOrDefault(true, List.of());
    List<Array> others = parts.getOrDefault(false, List.of());
    Set<String> paths =
        kept.stream().map(Array::inside).collect(Collectors.toCollection(LinkedHashSet::new));
    List<String> names = shown(kept);
    if (others.stream().anyMatch(a -> paths.contains(a.inside()))) {
      throw new BadInputException(
          file, "holds arrays of different lengths in " + names + "; expected one recording");
    }
    if (others.stream().anyMatch(a -> !ChannelHeading.of(a.name()).isCounter())) {
      Warnings.warn(file + ": reading " + names + " and leaving out arrays of other lengths");
    }
    Map<String, ?> skipped = others.isEmpty() ? Map.of() : Map.of("skipped arrays", shown(others));
    return new SeriesRecording(
        file, format, columns(signals(kept)), new Extras(List.of(), List.of(), skipped));
  }

  private static List<String> shown(List<Array> arrays) {
    return arrays.stream()
        .map(a -> a.scope().substring(1) + a.name())
        .distinct()
        .limit(NAMES_SHOWN)
        .toList();
  }

  private List<Signal> signals(List<Array> arrays) {
    List<Signal> signals = new ArrayList<>();
    for (Array array : arrays) {
      MatrixShape shape = shape(array);
      List<Series> channels = shape.channels(array.content().get(), array.columnMajor());
      SignalLimits.channels(file, signals.size() + channels.size());
      boolean namesake =
          arrays.stream()
              .anyMatch(a -> a.name().equals(array.name()) && !a.scope().equals(array.scope()));
      ChannelHeading heading =
          ChannelHeading.of((namesake ? array.scope().substring(1) : "") + array.name());
      for (int c = 0; c < channels.size(); c++) {
        String numbered = arrays.size() == 1 ? "" : heading.name() + "_" + (c + 1);
        signals.add(
            new Signal(
                array,
                new ChannelHeading(
                    channels.size() == 1 ? heading.name() : numbered, heading.unit()),
                channels.get(c)));
      }
    }
    return signals;
  }

  private List<Column> columns(List<Signal> all) {
    List<Signal> signals = new ArrayList<>();
    for (Array array : all.stream().map(Signal::array).distinct().toList()) {
      signals.addAll(labelled(all, array));
    }
    List<TimeColumn> named = new ArrayList<>();
    String option = options.timeColumn();
    if (!option.isEmpty() && !option.equals(TimeColumn.NONE) && times.isEmpty()) {
      Signal time =
          signals.remove(
              TimeColumn.indexOf(file, option, signals.stream().map(Signal::heading).toList()));
      named.add(
          new TimeColumn(
              "channel " + Table.show(option),
              time.values(),
              TimeColumn.perSecond(option, time.heading()),
              false));
    }
    List<Column> columns = new ArrayList<>();
    for (Signal signal : signals) {
      Optional<StatedRate> own = rate(signal.array(), columns.size(), signals.size());
      long samples = signal.values().length();
      List<Array> clocks =
          new Variables(times, List.of())
              .arraysAround(signal.array().scope(), a -> a.count() == samples);
      Sampling sampling =
          samplings.computeIfAbsent(
              List.of(own, samples, clocks),
              key -> sampling(own, samples, named.isEmpty() ? timeColumns(clocks) : named));
      double gain = attribute(signal.array(), "scalefactor", "conversion").orElse(1.0);
      double offset = attribute(signal.array(), "addoffset").orElse(0.0);
      ChannelHeading heading = signal.heading();
      columns.add(
          new Column(
              heading.name(),
              heading.unit(),
              signal.values(),
              sampling,
              gain == 1 && offset == 0 ? DoubleUnaryOperator.identity() : v -> v * gain + offset));
    }
    return columns;
  }

  /** The channels of {@code array}, with the names and units that are listed for it or for all. */
  private List<Signal> labelled(List<Signal> all, Array array) {
    int[] own =
        IntStream.range(0, all.size()).filter(c -> all.get(c).array().equals(array)).toArray();
    List<String> names = variables.textsAround(array.inside(), NAMES);
    List<String> units = variables.textsAround(array.inside(), UNITS);
    List<Signal> signals = new ArrayList<>();
    for (int c = 0; c < own.length; c++) {
      Signal signal = all.get(own[c]);
      // One vector keeps its variable's name, since a lone "label" is more often a class.
      int name =
          names.size() < 2
              ? -1
              : names.size() == all.size() ? own[c] : names.size() == own.length ? c : -1;
      int unit =
          units.size() == 1
              ? 0
              : units.size() == all.size() ? own[c] : units.size() == own.length ? c : -1;
      ChannelHeading heading =
          new ChannelHeading(
              name < 0 ? signal.heading().name() : names.get(name),
              unit < 0 ? signal.heading().unit() : ChannelHeading.symbol(units.get(unit)));
      signals.add(new Signal(array, heading, signal.values()));
    }
    return signals;
  }

  private Sampling sampling(Optional<StatedRate> own, long samples, List<TimeColumn> clocks) {
    Optional<StatedRate> stated = StatedRate.choose(file, own, options);
    boolean ignored =
        options.timeColumn().equals(TimeColumn.NONE)
            || (options.timeColumn().isEmpty() && own.isPresent());
    return new RateChoice(file, samples, stated)
        .sampling(ignored ? List.of() : clocks, Optional.empty());
  }

  private List<TimeColumn> timeColumns(List<Array> clocks) {
    List<TimeColumn> columns = new ArrayList<>();
    for (Array clock : clocks.subList(0, Math.min(1, clocks.size()))) {
      ChannelHeading heading = ChannelHeading.of(clock.name());
      String unit =
          variables.texts().stream()
              .filter(
                  t ->
                      t.scope().equals(clock.inside()) && UNITS.contains(TableHeader.key(t.name())))
              .map(Variables.Text::value)
              .findFirst()
              .orElse(heading.unit());
      columns.add(
          new TimeColumn(
              Table.show(clock.name()),
              clock.content().get(),
              TimeColumn.perSecond(options.timeColumn(), new ChannelHeading(heading.name(), unit)),
              false));
    }
    return columns;
  }

  private Optional<StatedRate> rate(Array array, int channel, int channels) {
    List<Array> rates = rates(array);
    List<Double> hertz =
        rates.stream()
            .filter(rate -> rate.count() == 1 || rate.count() == channels)
            .map(rate -> hertz(rate, channel))
            .filter(rate -> !rate.isNaN())
            .distinct()
            .toList();
    if (hertz.size() != 1) {
      return Optional.empty();
    }
    // An interval without a unit is seconds only by custom.
    boolean sure =
        isRate(rates.get(0))
            || !variables.textsAround(rates.get(0).scope(), INTERVAL_UNITS).isEmpty();
    return sure || times.isEmpty()
        ? Optional.of(
            new StatedRate(
                hertz.get(0),
                Table.show(rates.get(0).name()),
                sure ? StatedRate.Authority.FILE : StatedRate.Authority.GUESS))
        : Optional.empty();
  }

  private double hertz(Array rate, int channel) {
    double value = rate.content().get().read(rate.count() == 1 ? 0 : channel, 1)[0];
    if (isRate(rate)) {
      return value;
    }
    String unit =
        variables.textsAround(rate.scope(), INTERVAL_UNITS).stream().findFirst().orElse("s");
    return StatedRate.hertzOf(value / new ChannelHeading("", unit).perSecond().orElse(Double.NaN));
  }

  /** The variables that state the rate of {@code array}: named after it, or else the nearest. */
  private List<Array> rates(Array array) {
    String key = TableHeader.key(array.name());
    List<Predicate<Array>> choices =
        List.of(
            a -> isRate(a) && owner(a).equals(key),
            a -> isRate(a) && owner(a).isEmpty(),
            ArraySignals::isInterval);
    return choices.stream()
        .map(wanted -> numbers.arraysAround(array.inside(), wanted))
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private boolean hasOwnRate(Array array, List<Array> shared) {
    List<Array> rates = rates(array);
    return !rates.equals(shared)
        && rates.stream()
            .anyMatch(rate -> !rate.scope().equals(Variables.TOP) || !owner(rate).isEmpty());
  }

  private Optional<Double> attribute(Array array, String... keys) {
    return numbers.arrays().stream()
        .filter(
            a ->
                a.scope().equals(array.inside())
                    && List.of(keys).contains(TableHeader.key(a.name())))
        .findFirst()
        .map(Array::first);
  }

  private boolean isTime(Array array) {
    String option = options.timeColumn();
    return (option.isEmpty() || option.equals(TimeColumn.NONE))
        ? ChannelHeading.of(array.name()).isTime()
        : ChannelHeading.of(array.name()).name().equalsIgnoreCase(ChannelHeading.of(option).name());
  }

  /**
   * Such as {@code fs}, {@code ecg_fs} or {@code fs_ecg}; or a list of whole rates, one a channel.
   */
  private static boolean isRate(Array array) {
    boolean plain = ChannelHeading.of(array.name()).isRate();
    boolean list =
        plain
            && array.count() <= SignalLimits.CHANNELS
            && !TableHeader.key(array.name()).matches("rate|freq|sr");
    return array.count() == 1 ? plain || !owner(array).isEmpty() : list && array.count() > 0;
  }

  /** The array that a rate such as {@code ecg_fs} is named after; or nothing. */
  private static String owner(Array rate) {
    String name = rate.name();
    for (int at = name.indexOf('_');
        at > 0 && !ChannelHeading.of(name).isRate();
        at = name.indexOf('_', at + 1)) {
      String before = TableHeader.key(name.substring(0, at));
      String after = TableHeader.key(name.substring(at));
      if (ChannelHeading.of(before).isRate() || ChannelHeading.of(after).isRate()) {
        return ChannelHeading.of(before).isRate() ? after : before;
      }
    }
    return "";
  }

  private static boolean isInterval(Array array) {
    return array.count() == 1 && INTERVALS.contains(TableHeader.key(array.name()));
  }

  private static boolean isCalibration(Array array) {
    return array.count() == 1
        && Set.of("scalefactor", "conversion", "addoffset").contains(TableHeader.key(array.name()));
  }

  private MatrixShape shape(Array array) {
    return MatrixShape.of(
        file, array.name().isEmpty() ? "the array" : Table.show(array.name()), array.sizes());
  }
}
