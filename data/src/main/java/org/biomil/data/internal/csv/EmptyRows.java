package org.biomil.data.internal.csv;

import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.internal.signals.SignalLimits;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;

/**
 * Tells what the empty rows among samples mean. In a table of one column, an empty row is an empty
 * cell and so a missing sample, except for the one after each line of a double-spaced file.
 */
final class EmptyRows {
  private static final long MAX_MISSING = 1 << 24;

  private final Table table;
  private final int width;
  private final int spacing;
  private long line;
  private long missing;
  private long skipped;

  /** For a table whose header, which ends on {@code headerLine} or 0, has been read. */
  EmptyRows(Table table, int width, long headerLine) {
    this.width = width;
    this.table = table;
    List<Row> rows = table.preview();
    boolean doubleSpaced =
        rows.size() > 2
            && IntStream.range(1, rows.size())
                .allMatch(i -> rows.get(i).line() - rows.get(i - 1).line() > 1);
    spacing = doubleSpaced ? 2 : 1;
    if (!rows.isEmpty()) {
      line = rows.get(0).line() - spacing;
      skipped = headerLine > 0 ? Math.max(0, line - headerLine) : 0;
    }
  }

  /** The number of samples that are missing just before {@code row}, the table's next. */
  long missingBefore(Row row) {
    long step = row.line() - line;
    line = row.line();
    long empty = Math.max(0, step / spacing - 1);
    if (width > 1) {
      skipped += empty;
      return 0;
    }
    if (step % spacing != 0) {
      throw table.error(
          row,
          "is only partly double-spaced; delete the empty rows and write NaN for a missing sample");
    }
    missing = SignalLimits.within(table.file(), "empty rows", missing + empty, 0, MAX_MISSING);
    return empty;
  }

  /** Whether an empty row stands between the previous row and {@code row}, the table's next. */
  boolean precede(Row row) {
    return row.line() - line > spacing;
  }

  /** How many empty rows so far were neither missing samples nor double spacing. */
  long skipped() {
    return skipped;
  }
}
