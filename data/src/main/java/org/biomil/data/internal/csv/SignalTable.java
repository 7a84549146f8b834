package org.biomil.data.internal.csv;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.biomil.data.BadInputException;
import org.biomil.data.ReadOptions;
import org.biomil.data.internal.csv.ColumnRoles.Group;
import org.biomil.data.internal.csv.NumberSheet.Strand;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.ChannelHeading;
import org.biomil.data.internal.signals.RateChoice;
import org.biomil.data.internal.signals.SampleCounter;
import org.biomil.data.internal.signals.Sampling;
import org.biomil.data.internal.signals.SeriesRecording;
import org.biomil.data.internal.signals.SeriesRecording.Column;
import org.biomil.data.internal.signals.SeriesRecording.Extras;
import org.biomil.data.internal.signals.StatedRate;
import org.biomil.data.internal.signals.StoredRecording;
import org.biomil.data.internal.signals.TimeColumn;
import org.biomil.data.internal.table.Delimiters;
import org.biomil.data.internal.table.LeadingLines.Line;
import org.biomil.data.internal.table.Table;

/** Reads a table of signals: its channels, their names and units, and when each was sampled. */
public final class SignalTable {
  /** The heading under which {@code inspect} shows the lines above the table. */
  public static final String SKIPPED_LINES = "skipped lines";

  private static final int USUAL_CHANNELS = 16;
  private static final int LINES_SHOWN = 40;
  private static final int CHARACTERS_SHOWN = 100;

  /** The first rows are suspect if they lie this many times the range of the others outside it. */
  private static final int OUT_OF_SCALE = 10;

  private static final int SUSPECT_ROWS = 3;
  private static final int COMPARED_ROWS = 4096;
  private static final int FEWEST_COMPARED = 10;

  private final Path file;
  private final ReadOptions options;
  private final Preamble preamble;
  private final NumberSheet sheet;
  private final ColumnRoles roles;
  private final List<Group> groups;
  private final List<String> leftOut;

  /** The rate that the file states for a channel, and its number of samples; 0 if it is no use. */
  private record Pace(Optional<StatedRate> rate, long samples) {}

  private SignalTable(ReadOptions options, Preamble preamble, NumberSheet sheet) {
    file = preamble.top.file;
    this.options = options;
    this.preamble = preamble;
    this.sheet = sheet;
    leftOut = new ArrayList<>(sheet.leftOut());
    if (sheet.strands().isEmpty()) {
      throw new BadInputException(file, "has no column of numbers");
    }
    boolean rateKnown = options.rate().isPresent() || !preamble.rates().isEmpty();
    roles =
        new ColumnRoles(
            file,
            described(preamble.metadata, sheet.strands(), false),
            options.timeColumn(),
            !preamble.skipped().isEmpty(),
            rateKnown);
    groups = roles.groups();
  }

  /** Parses {@code file} once; the numbers of a large one are kept off the heap. */
  public static StoredRecording open(Path file, ReadOptions options) {
    FirstSampleRow top = new FirstSampleRow(file, options.skipRows());
    Preamble preamble = new Preamble(top);
    if (top.delimiter == ',' && !preamble.hasHeader()) {
      Delimiters.warnOfTenths(
          file,
          top.lines.stream()
              .filter(line -> line.number() >= preamble.firstLine())
              .map(Line::text)
              .collect(Collectors.joining("\n")));
    }
    try (Table table = Table.openAt(file, preamble.firstLine(), top.delimiter)) {
      boolean inRows = !preamble.hasHeader() && RowLayout.fits(table);
      NumberSheet sheet =
          inRows ? RowLayout.read(table, preamble) : ColumnLayout.read(table, preamble);
      return new SignalTable(options, preamble, sheet)
          .recording("table, channels in " + (inRows ? "rows" : "columns"));
    }
  }

  private StoredRecording recording(String format) {
    Map<Integer, ChannelHeading> headings = new HashMap<>();
    described(preamble.metadata, roles.channels, true)
        .forEach(channel -> headings.put(channel.place(), channel.heading()));
    Map<Integer, Column> columns = new TreeMap<>();
    double start =
        groups.stream().mapToDouble(this::start).filter(Double::isFinite).min().orElse(0);
    for (Group group : groups) {
      Map<List<?>, Sampling> samplings = new HashMap<>();
      double delay = groups.size() > 1 ? start(group) - start : 0;
      double fastest =
          group.channels().stream()
              .flatMap(c -> ownRate(c).stream())
              .mapToDouble(StatedRate::hertz)
              .max()
              .orElse(0);
      for (Strand strand : group.channels()) {
        Pace pace = pace(group, strand, fastest);
        if (pace.samples() == 0) {
          leftOut.add(strand.label() + " (no rate)");
          Warnings.warn(
              file
                  + ": leaving out channels that have no rate or too few times; inspect lists them");
          continue;
        }
        Sampling sampling =
            samplings.computeIfAbsent(
                List.of(pace.rate().map(StatedRate::hertz), pace.samples()),
                key -> sampling(group, pace.rate(), pace.samples(), delay));
        ChannelHeading heading = headings.getOrDefault(strand.place(), strand.heading());
        columns.put(
            strand.place(),
            new Column(
                heading.name(),
                heading.unit(),
                strand.values().range(0, pace.samples()),
                sampling));
      }
    }
    warnOfOutliers();
    return new SeriesRecording(
        file,
        format,
        List.copyOf(columns.values()),
        new Extras(preamble.sidecar.stream().toList(), List.of(), skipped()));
  }

  /** A slower channel's values follow each other, unless rows share a clock or blanks part them. */
  private Pace pace(Group group, Strand channel, double fastest) {
    Optional<StatedRate> own = ownRate(channel);
    long rows = groups.size() > 1 ? group.clocks().get(0).filled() : channel.values().length();
    if ((groups.size() > 1 && rows < 2) || own.filter(rate -> rate.hertz() <= 0).isPresent()) {
      return new Pace(own, 0);
    }
    if (own.isEmpty() || own.get().hertz() == fastest) {
      return new Pace(own, rows);
    }
    boolean packed =
        group.clocks().isEmpty()
            && Arrays.stream(channel.values().head((int) Math.min(3, channel.filled())))
                .noneMatch(Double::isNaN);
    return packed
        ? new Pace(own, channel.filled())
        : new Pace(own.map(rate -> new StatedRate(fastest, rate.source(), rate.authority())), rows);
  }

  /** When a group's clock starts, in seconds; NaN where that is not known. */
  private double start(Group group) {
    return group.clocks().stream()
        .limit(1)
        .filter(clock -> !clock.timeOfDay())
        .mapToDouble(
            clock ->
                clock.at(0)
                    / clock.heading().perSecond().orElse(clock.at(0) < 1e11 ? 1 : Double.NaN))
        .findFirst()
        .orElse(Double.NaN);
  }

  private Sampling sampling(Group group, Optional<StatedRate> own, long samples, double delay) {
    Optional<StatedRate> stated = StatedRate.choose(file, own, options);
    if (stated.isEmpty() && group.clocks().isEmpty()) {
      refuseWithoutRate();
    } else if (stated.isEmpty()) {
      roles.requireUnit(group.clocks().get(0));
    }
    if (group.clocks().isEmpty()
        && roles.counters.isEmpty()
        && sheet.emptyRows() > 0
        && preamble.skipped().isEmpty()) {
      Warnings.warn(
          "%s: skipped %s empty rows; write NaN where a sample is missing"
              .formatted(file, sheet.emptyRows()));
    }
    Optional<SampleCounter> counter =
        samples < sheet.strands().get(0).values().length()
            ? Optional.empty()
            : roles.counters.stream()
                .reduce((a, b) -> b.timeline().length() > a.timeline().length() ? b : a);
    Sampling sampling =
        new RateChoice(file, samples, stated)
            .sampling(
                group.clocks().stream().map(clock -> roles.times(clock, samples)).toList(),
                counter);
    return delay > 0
        ? new Sampling(
            sampling.rate(),
            sampling.timeline().delayed(file, Math.round(delay * sampling.rate())),
            sampling.source())
        : sampling;
  }

  private void refuseWithoutRate() {
    List<StatedRate> rates = preamble.rates();
    if (!rates.isEmpty()) {
      throw new BadInputException(
          file,
          "states different rates from %s to %s; give the right one with --rate HZ"
              .formatted(rates.get(0).source(), rates.get(rates.size() - 1).source()));
    }
    if (sheet.strands().size() > USUAL_CHANNELS) {
      throw new BadInputException(
          file,
          "has "
              + sheet.strands().size()
              + " columns and no times; give --rate HZ if they are signals, or --columns label,bag or the like if this is a bag table");
    }
  }

  /**
   * The rate in the channel's column or its counter's, the only one stated, or its own of a list.
   */
  private Optional<StatedRate> ownRate(Strand channel) {
    List<StatedRate> rates = preamble.rates();
    boolean single = rates.stream().mapToDouble(StatedRate::hertz).distinct().count() == 1;
    boolean listed =
        rates.size() == roles.channels.size()
            && rates.get(0).authority() == StatedRate.Authority.FILE;
    return preamble
        .rate(channel.place())
        .or(
            () ->
                roles.numberings.stream()
                    .flatMap(counter -> preamble.rate(counter.place()).stream())
                    .findFirst())
        .or(
            () ->
                single || listed
                    ? Optional.of(rates.get(single ? 0 : roles.channels.indexOf(channel)))
                    : Optional.empty());
  }

  /**
   * {@code strands} with the names and units of any list in the metadata that is as long.
   *
   * @param forAll whether they are all channels, so that a single unit is meant for each
   */
  private static List<Strand> described(
      HeaderMetadata metadata, List<Strand> strands, boolean forAll) {
    boolean open =
        metadata.listsChannels()
            || strands.stream().allMatch(strand -> strand.heading().name().isEmpty());
    Optional<List<String>> names =
        metadata.names.stream().filter(list -> open && list.size() == strands.size()).findFirst();
    List<Strand> described = new ArrayList<>();
    // A list that leaves out a rising first column shows it to be the time, however it is rounded.
    Strand first = strands.get(0);
    if (!forAll
        && open
        && names.isEmpty()
        && !first.heading().mayBeTime()
        && metadata.names.stream().anyMatch(list -> list.size() == strands.size() - 1)
        && TimeColumn.rises(first.values())) {
      return Stream.concat(
              Stream.of(first.with(new ChannelHeading("time", ""))), strands.stream().skip(1))
          .toList();
    }
    for (Strand strand : strands) {
      int index = described.size();
      ChannelHeading heading =
          names
              .map(
                  list ->
                      metadata.listsChannels()
                          ? new ChannelHeading(list.get(index), "")
                          : ChannelHeading.of(list.get(index)))
              .orElse(strand.heading());
      String unit =
          metadata.units.stream()
              .filter(
                  list ->
                      list.size() == strands.size()
                          || (forAll
                              && list.size() == 1
                              && ChannelHeading.symbol(list.get(0)).matches("[um]?V|m?g")))
              .map(list -> list.get(Math.min(index, list.size() - 1)))
              .filter(text -> CellKinds.isWord(text) && !text.equals("*"))
              .findFirst()
              .map(ChannelHeading::symbol)
              .orElse("");
      described.add(
          strand.with(
              new ChannelHeading(
                  heading.name(), heading.unit().isEmpty() ? unit : heading.unit())));
    }
    return described;
  }

  /**
   * Metadata that is only numbers would pass for samples, but seldom for ones of the usual size.
   */
  private void warnOfOutliers() {
    for (Strand channel :
        roles.channels.subList(0, Math.min(USUAL_CHANNELS, roles.channels.size()))) {
      double[] head = channel.values().head(COMPARED_ROWS);
      DoubleSummaryStatistics rest =
          Arrays.stream(head).skip(SUSPECT_ROWS).filter(Double::isFinite).summaryStatistics();
      double reach = OUT_OF_SCALE * (rest.getMax() - rest.getMin());
      if (rest.getCount() >= FEWEST_COMPARED
          && reach > 0
          && (head[0] > rest.getMax() + reach || head[0] < rest.getMin() - reach)) {
        long suspects =
            Arrays.stream(head)
                .limit(SUSPECT_ROWS)
                .takeWhile(v -> v > rest.getMax() + reach || v < rest.getMin() - reach)
                .count();
        Warnings.warn(
            "%s: line %s: the first value of %s, %s, is far out of scale with the rest; if it is no sample, give --skip-rows %s"
                .formatted(
                    file,
                    preamble.firstLine(),
                    channel.label(),
                    head[0],
                    preamble.firstLine() + suspects - 1));
        return;
      }
    }
  }

  private Map<String, Object> skipped() {
    Map<String, Object> skipped = new LinkedHashMap<>();
    roles.clocks.forEach(clock -> leftOut.add(clock.label() + " (times)"));
    roles.numberings.forEach(counter -> leftOut.add(counter.label() + " (counter)"));
    if (!leftOut.isEmpty()) {
      skipped.put("not channels", leftOut.stream().distinct().toList());
    }
    Map<String, String> lines = new LinkedHashMap<>();
    if (options.skipRows() > 0) {
      lines.put("1-" + options.skipRows(), "(--skip-rows)");
    }
    List<Line> all = preamble.skipped();
    for (Line line : all.subList(0, Math.min(LINES_SHOWN, all.size()))) {
      String text = line.text().strip();
      lines.put(
          Long.toString(line.number()),
          text.length() > CHARACTERS_SHOWN ? text.substring(0, CHARACTERS_SHOWN) + "..." : text);
    }
    if (all.size() > LINES_SHOWN) {
      lines.put(all.get(LINES_SHOWN).number() + "-" + all.get(all.size() - 1).number(), "...");
    }
    if (!lines.isEmpty()) {
      skipped.put(SKIPPED_LINES, lines);
    }
    return skipped;
  }
}
