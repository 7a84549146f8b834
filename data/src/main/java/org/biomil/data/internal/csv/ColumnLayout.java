package org.biomil.data.internal.csv;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.biomil.data.internal.csv.NumberSheet.Strand;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.DecodedFile;
import org.biomil.data.internal.signals.NumberType;
import org.biomil.data.internal.signals.Series;
import org.biomil.data.internal.signals.SignalLimits;
import org.biomil.data.internal.table.Delimiters;
import org.biomil.data.internal.table.NumberParser;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** A table with one row per sample. Rows may be short, and another block may follow them. */
final class ColumnLayout {
  private static final Pattern NOTES =
      Pattern.compile("(?i)|(note|comment|remark|annotation|event|label)s?");

  /** Short rows are a table's way if there is one among this many, and otherwise a fault. */
  private static final int RARE = 20;

  private final Path file;
  private final Preamble preamble;
  private final int width;

  /** A row with fewer cells than this is short. */
  private final int usualSize;

  private final List<String> leftOut = new ArrayList<>();
  private final int[] columns;
  private final boolean[] timeOfDay;
  private final long[] filled;
  private long emptyRows;

  /** The number of rows of each size, up to the full width. */
  private final long[] sizes;

  private ColumnLayout(Table table, Preamble preamble) {
    file = table.file();
    this.preamble = preamble;
    // A footer or another block, below the rows that were seen to be samples, tells nothing of
    // them.
    long lastSeen =
        Math.max(
            preamble.firstLine(), preamble.top.typical.get(preamble.top.typical.size() - 1).line());
    List<Row> body =
        table.preview().stream()
            .takeWhile(
                row ->
                    row.line() <= lastSeen
                        || !CellKinds.isWord(row.text(preamble.top.numeric.get(0))))
            .toList();

    usualSize =
        Math.min(
            preamble.top.width(),
            preamble.top.typical.stream()
                .mapToInt(Row::size)
                .sorted()
                .toArray()[preamble.top.typical.size() / 2]);
    int size = body.get(0).size();
    width =
        preamble.hasHeader()
            ? Math.max(
                preamble.width(),
                Math.max(
                    preamble.top.width(),
                    body.stream().mapToInt(ColumnLayout::extent).min().orElse(0)))
            : body.stream()
                .filter(row -> row.size() == size)
                .mapToInt(ColumnLayout::extent)
                .reduce(preamble.top.width(), Math::max);
    SignalLimits.channels(file, width);
    columns = IntStream.range(0, width).filter(c -> holdsNumbers(c, body)).toArray();
    if (columns.length == 0) {
      throw table.unexpected(body.get(0), 0, "a number");
    }
    timeOfDay = new boolean[columns.length];
    filled = new long[columns.length];
    sizes = new long[width + 1];
    for (int i = 0; i < columns.length; i++) {
      timeOfDay[i] =
          cells(columns[i], body).findFirst().filter(ClockTimeParser::matches).isPresent();
    }
  }

  static NumberSheet read(Table table, Preamble preamble) {
    ColumnLayout layout = new ColumnLayout(table, preamble);
    DecodedFile spill = new DecodedFile(layout.file, layout::parse);
    long count = spill.size() / Double.BYTES;
    Series all = new Series(spill, NumberType.FLOAT64, ByteOrder.BIG_ENDIAN, 0, 1, count);
    return layout.sheet(all.interleaved(layout.columns.length));
  }

  private NumberSheet sheet(List<Series> series) {
    int counts = startsWithCounts(series) ? 1 : 0;
    if (counts > 0) {
      Warnings.warn(
          "%s: taking line %s as the number of samples in each column"
              .formatted(file, preamble.firstLine()));
    }
    List<Strand> strands = new ArrayList<>();
    List<String> unreached = new ArrayList<>();
    for (int i = 0; i < columns.length; i++) {
      Series values = series.get(i).range(counts, series.get(i).length() - counts);
      Strand strand =
          new Strand(
              columns[i],
              preamble.heading(columns[i]),
              values,
              timeOfDay[i],
              Math.max(0, filled[i] - counts));
      // The delimiter that may end each row opens no cell.
      int from = filled[i] == 0 && columns[i] >= preamble.top.width() ? width : columns[i] + 1;
      long cells = Arrays.stream(sizes, from, sizes.length).sum();
      // A slow channel has few cells too, but they follow each other from the top.
      if (cells * RARE < values.length() && (filled[i] == 0 || filled[i] > cells)) {
        unreached.add(strand.label());
      } else if (filled[i] == 0 && strand.heading().mayBeTime()) {
        leftOut.add(strand.label() + " (empty)");
      } else {
        strands.add(strand);
      }
    }
    unreached.forEach(label -> leftOut.add(label + " (few or no cells)"));
    if (!unreached.isEmpty() && preamble.rates().isEmpty()) {
      Warnings.warn(
          file
              + ": leaving out "
              + String.join(", ", unreached)
              + ", for which few rows have a cell");
    }
    return new NumberSheet(strands, emptyRows, leftOut);
  }

  /** Whether the first row gives, in each column that it fills, the number of values below. */
  private boolean startsWithCounts(List<Series> series) {
    int[] stated =
        IntStream.range(0, series.size())
            .filter(i -> !Double.isNaN(series.get(i).head(1)[0]))
            .toArray();
    return stated.length > (preamble.metadata.listsChannels() ? 0 : 1)
        && Arrays.stream(stated)
            .allMatch(
                i ->
                    filled[i] > RARE
                        && series.get(i).head(1)[0] == filled[i] - 1
                        && series.get(i).head(2)[1] < filled[i] / 2.0);
  }

  private static Stream<String> cells(int column, List<Row> body) {
    return body.stream().map(row -> row.text(column)).filter(cell -> !NumberParser.isMissing(cell));
  }

  private boolean holdsNumbers(int column, List<Row> body) {
    String name = preamble.heading(column).name();
    boolean empty = cells(column, body).findAny().isEmpty();
    boolean typical = preamble.top.numeric.contains(column);
    if (!typical && name.isEmpty() && isBesideTable(column, body)) {
      return false;
    }
    if (empty
        ? typical || !preamble.hasHeader() || !NOTES.matcher(name).matches()
        : cells(column, body).anyMatch(CellKinds::isSample)) {
      return true;
    }
    String label = "column " + (column + 1) + (name.isEmpty() ? "" : " " + Table.show(name));
    if (!empty) {
      Warnings.warn(file + ": leaving out " + label + ", which holds text");
    }
    leftOut.add(label + (empty ? " (empty)" : " (text)"));
    return false;
  }

  /**
   * Some devices write markers to the right of the samples, and some their settings to the left.
   */
  private boolean isBesideTable(int column, List<Row> body) {
    if (preamble.hasHeader()) {
      return column >= preamble.named();
    }
    return column < preamble.top.numeric.get(0)
        && !preamble.top.isLabelled()
        && CellKinds.isWord(body.get(0).text(0));
  }

  /** The cells of a row up to the last that is filled and no remark, which starts with #. */
  private static int extent(Row row) {
    int extent = row.extent();
    for (int c = 1; c < extent; c++) {
      if (row.text(c).startsWith("#") && CellKinds.isComment(row.text(c))) {
        return c;
      }
    }
    return extent;
  }

  private void parse(OutputStream out) throws IOException {
    Arrays.fill(sizes, 0);
    ClockTimeParser[] clocks = new ClockTimeParser[columns.length];
    Arrays.setAll(clocks, i -> new ClockTimeParser());
    ByteBuffer values = ByteBuffer.allocate(columns.length * Double.BYTES);
    byte[] gap = ByteBuffer.allocate(Double.BYTES).putDouble(Double.NaN).array();
    int needed = usualSize;
    long count = 0;
    long shortRows = 0;
    long firstShort = 0;
    try (Table table = Table.openAt(file, preamble.firstLine(), preamble.top.delimiter)) {
      EmptyRows empty =
          new EmptyRows(
              table,
              preamble.hasHeader() ? Math.min(width, Math.max(needed, table.width())) : width,
              preamble.lastLine());
      Row next = table.nextOfAnyWidth();
      for (Row row = next; row != null; row = next) {
        next = table.nextOfAnyWidth();
        if (count > 0
            && !isFine(row, needed)
            && endsSamples(row, next, empty.precede(row), shortRows)) {
          break;
        }
        for (long n = empty.missingBefore(row); n > 0; n--, count++) {
          for (int i = 0; i < columns.length; i++) {
            out.write(gap);
          }
        }
        if (row.size() < needed && shortRows++ == 0) {
          firstShort = row.line();
        }
        sizes[Math.min(width, row.size())]++;
        put(table, row, clocks, values.clear(), ++count);
        out.write(values.array());
      }
      emptyRows = empty.skipped();
    }
    if (shortRows > 0 && shortRows * RARE < count) {
      Warnings.warn(
          "%s: %s rows from line %s on have too few cells; the last are read as missing"
              .formatted(file, shortRows, firstShort));
    }
  }

  private void put(Table table, Row row, ClockTimeParser[] clocks, ByteBuffer values, long count) {
    boolean spaced = preamble.top.delimiter == Delimiters.SPACES;
    if ((row.size() > width && extent(row) > width)
        || (spaced && row.size() < preamble.top.width())) {
      throw table.error(row, "expected " + width + " cells, found " + row.extent());
    }
    for (int i = 0; i < columns.length; i++) {
      double value =
          columns[i] >= row.size()
              ? Double.NaN
              : timeOfDay[i] ? time(table, row, i, clocks[i]) : table.number(row, columns[i]);
      if (!Double.isNaN(value)) {
        filled[i] = count;
      }
      values.putDouble(value);
    }
  }

  /** A quick look, which passes nearly every row of samples. */
  private boolean isFine(Row row, int needed) {
    String first = row.text(columns[0]);
    return row.size() >= needed
        && !first.isEmpty()
        && first.charAt(0) <= '9'
        && first.charAt(0) >= '+';
  }

  /** Whether {@code row} is a footer, the start of another block, or a last row that was cut. */
  private boolean endsSamples(Row row, @Nullable Row next, boolean afterEmpty, long shortRows) {
    boolean worded =
        CellKinds.isWord(row.text(0)) && (row.size() < usualSize || !preamble.top.isLabelled());
    boolean title = worded && CellKinds.samples(row) == 0;
    if (next == null && (title || (row.size() < usualSize && shortRows == 0))) {
      Warnings.warn(
          "%s: leaving out line %s, the last, which %s"
              .formatted(file, row.line(), title ? "holds no samples" : "is cut short"));
      return true;
    }
    boolean block =
        worded
            && (preamble.isRepeatedBy(row)
                || (afterEmpty
                    && next != null
                    && (CellKinds.words(next) > 0 || next.filled() < preamble.top.numeric.size())));
    if (block) {
      Warnings.warn(
          "%s: reading only up to line %s, where other text starts; --skip-rows %s reads what follows"
              .formatted(file, row.line(), row.line() - 1));
    }
    return block;
  }

  /** Only the first column of clock times has to be sound. */
  private double time(Table table, Row row, int index, ClockTimeParser clock) {
    String text = row.text(columns[index]);
    double seconds = clock.seconds(text);
    if (Double.isNaN(seconds)
        && !text.isEmpty()
        && IntStream.range(0, index).noneMatch(i -> timeOfDay[i])) {
      throw table.unexpected(row, columns[index], "a time such as 2024-01-31 08:30:00.004");
    }
    return seconds;
  }
}
