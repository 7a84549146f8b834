package org.biomil.data.internal.csv;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.Warnings;
import org.biomil.data.internal.signals.Heading;
import org.biomil.data.internal.signals.NumberType;
import org.biomil.data.internal.signals.Series;
import org.biomil.data.internal.signals.SignalLimits;
import org.biomil.data.internal.signals.Spill;
import org.biomil.data.internal.table.Numbers;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;

/** A table with one row per sample, below an optional header and an optional row of units. */
final class ColumnLayout {
  private final Path file;
  private final int headerRows;
  private final List<Row> titles;
  private final long lineBefore;
  private final List<Heading> headings = new ArrayList<>();

  /** The table's column behind each heading. */
  private final List<Integer> columns = new ArrayList<>();

  private int clockColumn = -1;
  private long emptyRows;

  private ColumnLayout(Table table) {
    file = table.file();
    SignalLimits.channels(file, table.width());
    List<Row> rows = table.preview();
    Preamble preamble = Preamble.of(rows);
    headerRows = preamble.length();
    titles = rows.subList(0, Math.max(0, preamble.names()));
    if (!titles.isEmpty()) {
      Warnings.warn(file + ": taking line " + rows.get(preamble.names()).line() + " as the header");
    }
    lineBefore = headerRows > 0 ? rows.get(headerRows - 1).line() : 0;
    List<Row> body = rows.subList(headerRows, rows.size());
    if (body.isEmpty()) {
      throw new BadInputException(file, "has a header but no samples");
    }
    for (int c = 0; c < table.width(); c++) {
      add(c, preamble.heading(rows, c), body);
    }
    if (columns.isEmpty()) {
      throw table.unexpected(body.get(0), 0, "a number");
    }
  }

  static Sheet read(Table table) {
    ColumnLayout layout = new ColumnLayout(table);
    Spill spill = new Spill(layout.file, layout::parse);
    long count = spill.size() / Double.BYTES;
    Series all = new Series(spill, NumberType.FLOAT64, ByteOrder.BIG_ENDIAN, 0, 1, count);
    return new Sheet(
        layout.headings, all.interleaved(layout.columns.size()), layout.titles, layout.emptyRows);
  }

  private void add(int column, Heading heading, List<Row> body) {
    List<String> cells =
        body.stream().map(r -> r.text(column)).filter(c -> !Numbers.isMissing(c)).toList();
    if (clockColumn < 0 && !cells.isEmpty() && Timestamps.matches(cells.get(0))) {
      clockColumn = column;
      headings.add(0, Sheet.CLOCK);
      columns.add(0, column);
    } else if (cells.isEmpty() ? isSignal(heading) : cells.stream().anyMatch(Numbers::isNumber)) {
      headings.add(heading);
      columns.add(column);
    } else if (!cells.isEmpty() || !heading.name().isEmpty()) {
      String name = heading.name().isEmpty() ? "" : " " + Table.show(heading.name());
      Warnings.warn(file + ": leaving out column " + (column + 1) + name + ", which holds text");
    }
  }

  /** Whether a column that starts empty is a channel, rather than a spacer or a place for notes. */
  private boolean isSignal(Heading heading) {
    return headerRows == 0
        || !heading.name().matches("(?i)|(note|comment|remark|annotation|event|label)s?");
  }

  private void parse(OutputStream out) throws IOException {
    Timestamps clock = new Timestamps();
    ByteBuffer values = ByteBuffer.allocate(columns.size() * Double.BYTES);
    byte[] gap = ByteBuffer.allocate(Double.BYTES).putDouble(Double.NaN).array();
    try (Table table = Table.open(file)) {
      IntStream.range(0, headerRows).forEach(i -> table.next());
      EmptyRows empty = new EmptyRows(table, lineBefore);
      for (Row row = table.next(); row != null; row = table.next()) {
        for (long n = empty.missingBefore(row); n > 0; n--) {
          out.write(gap);
        }
        values.clear();
        for (int column : columns) {
          values.putDouble(
              column == clockColumn ? time(table, row, clock) : table.number(row, column));
        }
        out.write(values.array());
      }
      emptyRows = empty.skipped();
    }
  }

  private double time(Table table, Row row, Timestamps clock) {
    double seconds = clock.seconds(row.text(clockColumn));
    if (Double.isNaN(seconds)) {
      throw table.unexpected(row, clockColumn, "a time such as 2024-01-31 08:30:00.004");
    }
    return seconds;
  }
}
