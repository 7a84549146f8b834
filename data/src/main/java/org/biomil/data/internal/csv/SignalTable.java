package org.biomil.data.internal.csv;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.biomil.data.BadInputException;
import org.biomil.data.ReadOptions;
import org.biomil.data.internal.Warnings;
import org.biomil.data.internal.signals.Clock;
import org.biomil.data.internal.signals.Heading;
import org.biomil.data.internal.signals.Sampling;
import org.biomil.data.internal.signals.Series;
import org.biomil.data.internal.signals.SeriesRecording;
import org.biomil.data.internal.signals.SeriesRecording.Column;
import org.biomil.data.internal.signals.StoredRecording;
import org.biomil.data.internal.table.Numbers;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** Reads a table of signals: tells times and sample numbers from channels, and finds the rate. */
public final class SignalTable {
  private static final int USUAL_CHANNELS = 16;
  private static final Pattern STATED_RATE =
      Pattern.compile(
          "(?i)\\b(?:fs|sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?))\\b[\\s\"':=]*(?:[(\\[]Hz[)\\]])?"
              + "[\\s\"':=]*(\\d+(?:[.,]\\d+)?) ?(k)?");

  private final Path file;
  private final ReadOptions options;
  private final List<Column> channels = new ArrayList<>();
  private @Nullable Sampling sampling;

  private SignalTable(Path file, ReadOptions options) {
    this.file = file;
    this.options = options;
  }

  /** Parses {@code file} once; the numbers of a large one are kept off the heap. */
  public static StoredRecording open(Path file, ReadOptions options) {
    try (Table table = Table.open(file)) {
      boolean inRows = RowLayout.fits(table);
      Sheet sheet = inRows ? RowLayout.read(table) : ColumnLayout.read(table);
      OptionalDouble stated = statedRate(table, sheet);
      return new SignalTable(
              file, stated.isEmpty() ? options : options.withRate(stated.getAsDouble()))
          .recording(sheet, "table, channels in " + (inRows ? "rows" : "columns"));
    }
  }

  private static OptionalDouble statedRate(Table table, Sheet sheet) {
    for (Row title : Stream.concat(table.titles().stream(), sheet.titles().stream()).toList()) {
      if (title.cells().stream().filter(Numbers::isNumber).count() > table.width() / 2 + 2) {
        throw table.error(title, "expected " + table.width() + " cells, found " + title.extent());
      }
      Matcher stated = STATED_RATE.matcher(String.join(" ", title.cells()));
      double rate = stated.find() ? Numbers.POINT.parse(stated.group(1)) : Double.NaN;
      if (rate > 0) {
        return OptionalDouble.of(stated.group(2) == null ? rate : 1000 * rate);
      }
    }
    return OptionalDouble.empty();
  }

  private StoredRecording recording(Sheet sheet, String format) {
    int count = sheet.series().size();
    for (int i = 0; i < count; i++) {
      Heading heading = sheet.headings().get(i);
      Series series = sheet.series().get(i);
      if (!takeAsTime(heading, series, channels.isEmpty() && i + 1 < count)) {
        channels.add(new Column(heading.name(), heading.unit(), series));
      }
    }
    if (channels.isEmpty()) {
      throw new BadInputException(file, "has times but no channel of numbers");
    }
    if (sampling == null && options.rate().isEmpty() && count > USUAL_CHANNELS) {
      throw new BadInputException(
          file,
          "has "
              + count
              + " columns and no times; give --rate HZ if they are signals, or --columns label,bag or the like if this is a bag table");
    }
    if (sampling == null) {
      sampling = Sampling.given(file, options, sheet.series().get(0).length());
      if (sheet.emptyRows() > 0) {
        Warnings.warn(
            file
                + ": skipped "
                + sheet.emptyRows()
                + " empty rows; write NaN where a sample is missing");
      }
    }
    return new SeriesRecording(file, format, channels, sampling, DoubleUnaryOperator.identity());
  }

  /**
   * Whether {@code series} says when or which sample a row is; if it can, it sets the sampling.
   *
   * @param leading whether no channel comes before it and something comes after
   */
  private boolean takeAsTime(Heading heading, Series series, boolean leading) {
    if (heading.isTime() && (leading || isRising(series) || heading.name().length() > 2)) {
      if (sampling == null) {
        sampling = Clock.sampling(file, series, heading.perSecond(), options);
      }
      return true;
    }
    if (leading && heading.isIndex() && Clock.counts(series)) {
      if (series.read(series.length() - 1, 1)[0] - series.head(1)[0] != series.length() - 1) {
        Warnings.warn(
            file + ": its sample numbers skip or start again, and are not used for timing");
      }
      return true;
    }
    boolean nameless = heading.name().matches("\\d*");
    if (!leading || sampling != null || !Clock.ticks(series)) {
      return false;
    }
    if (!nameless && heading.perSecond().isEmpty()) {
      Warnings.warn(
          file
              + ": "
              + Table.show(heading.name())
              + " rises evenly but is read as a channel; if it is the time, name it 'time'");
      return false;
    }
    boolean unitUnknown = nameless && Clock.isWhole(series) && series.head(1)[0] < 1e11;
    if (unitUnknown && options.rate().isEmpty()) {
      throw new BadInputException(
          file,
          "starts with times in an unknown unit; name them 'time (s)' or 'time (ms)', or give --rate");
    }
    sampling = Clock.sampling(file, series, heading.perSecond(), options);
    return true;
  }

  private static boolean isRising(Series series) {
    return series.length() < 3 || Clock.ticks(series);
  }
}
