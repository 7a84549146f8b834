package org.biomil.data.internal.table;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.biomil.data.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Streams the rows of a table, whatever its encoding, delimiter and decimal mark. Titles above it,
 * comments and empty rows are left out. Whether the first row is a header is for the caller to say,
 * who can look ahead with {@link #preview}.
 */
public final class Table implements AutoCloseable {
  static final int MAX_COLUMNS = 1_000_000;
  static final int PREVIEW_ROWS = 200;
  private static final int PREVIEW_CHARACTERS = 2_000_000;
  private static final int SHOWN = 60;

  private final Path file;
  private final RowSource source;
  private final Deque<Row> ahead = new ArrayDeque<>();
  private final List<Row> titles = new ArrayList<>();
  private NumberParser numbers = NumberParser.POINT;
  private int width;

  private Table(Path file, RowSource source) {
    this.file = file;
    this.source = source;
  }

  /** Opens a table that starts at its first row of full width. */
  public static Table open(Path file) {
    return open(file, row -> false);
  }

  /** Opens a table that starts at the first row that {@code isHeader}, if one is near the top. */
  public static Table open(Path file, Predicate<Row> isHeader) {
    Table table;
    try {
      table =
          new Table(file, isWorkbook(file) ? new SheetRows(file, isHeader) : new TextRows(file));
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
    return table.start(0, rows -> TitleRows.count(rows, isHeader));
  }

  /** Opens a table that starts on {@code line}, whatever stands above it. */
  public static Table openAt(Path file, long line, char delimiter) {
    Table table;
    try {
      table =
          new Table(
              file,
              isWorkbook(file)
                  ? new SheetRows(file, row -> false)
                  : new TextRows(file, line - 1, Optional.of(delimiter)));
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
    return table.start(line, rows -> 0);
  }

  static boolean isWorkbook(Path file) {
    return TextFiles.start(file).startsWith("PK\3\4");
  }

  /** The file that is being read. */
  public Path file() {
    return file;
  }

  /** The number of columns, without empty ones at the right. */
  public int width() {
    return width;
  }

  /** Whether the delimiter is that of spreadsheets which write decimal commas. */
  public boolean suggestsDecimalCommas() {
    return source.usualNumbers() == NumberParser.EITHER;
  }

  /** The rows above the table. */
  public List<Row> titles() {
    return List.copyOf(titles);
  }

  /** The first rows that {@link #next} will return: after opening, at least one. */
  public List<Row> preview() {
    return List.copyOf(ahead);
  }

  /** The next row that holds anything, or null after the last. */
  public @Nullable Row next() {
    Row row = nextOfAnyWidth();
    if (row != null && row.extent() > width) {
      throw error(row, "expected " + width + " cells, found " + row.extent());
    }
    return row;
  }

  /** The same, even if it is wider than the table. */
  public @Nullable Row nextOfAnyWidth() {
    Row row;
    do {
      row = ahead.isEmpty() ? read() : ahead.remove();
    } while (row != null && row.text(0).startsWith("#") && width > 1 && row.extent() == 1);
    return row;
  }

  /** The number in a cell, or NaN where the cell is empty or says NaN, NA, ? or the like. */
  public double number(Row row, int column) {
    String text = row.text(column);
    double value = numbers.parse(text);
    if (!Double.isNaN(value)) {
      return value;
    }
    if (column >= row.size()) {
      throw error(row, "expected " + width + " cells, found " + row.size());
    }
    if (NumberParser.isMissing(text)) {
      return Double.NaN;
    }
    throw unexpected(
        row,
        column,
        NumberParser.isAmbiguous(text)
            ? "one decimal mark throughout and no thousands separators"
            : "a number");
  }

  /** A fault in {@code row}. */
  public BadInputException error(Row row, String problem) {
    return new BadInputException(file, "line " + row.line() + ": " + problem);
  }

  /** A cell that does not hold what was {@code expected}. */
  public BadInputException unexpected(Row row, int column, String expected) {
    String place = "line " + row.line() + ", column " + (column + 1);
    return new BadInputException(
        file, place + ": expected " + expected + ", found " + show(row.text(column)));
  }

  /** A user's text, quoted and cut to fit into a message. */
  public static String show(String text) {
    String shown = text.length() > SHOWN ? text.substring(0, SHOWN) + "..." : text;
    return text.isEmpty() ? "nothing" : "'" + shown.replaceAll("\\p{Cc}", " ") + "'";
  }

  @Override
  public void close() {
    try {
      source.close();
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }

  private @Nullable Row read() {
    try {
      Row row = source.next();
      // In a table of one column, a spreadsheet's empty row of commas is one cell.
      while (row != null
          && (row.extent() == 0
              || (row.size() == 1 && row.text(0).startsWith(",") && row.text(0).matches(",+")))) {

        row = source.next();
      }
      return row;
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }

  private Table start(long line, ToIntFunction<List<Row>> titleCount) {
    try {
      findStart(line, titleCount);
      return this;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void findStart(long line, ToIntFunction<List<Row>> titleCount) {
    long characters = 0;
    while (ahead.size() < PREVIEW_ROWS && characters < PREVIEW_CHARACTERS) {
      Row row = read();
      if (row == null) {
        break;
      }
      if (row.line() >= line) {
        ahead.add(row);
        characters += row.cells().stream().mapToLong(cell -> cell.length() + 1L).sum();
      }
    }
    if (ahead.isEmpty()) {
      throw new BadInputException(file, "is empty");
    }
    for (int i = titleCount.applyAsInt(preview()); i > 0; i--) {
      titles.add(ahead.remove());
    }
    int size = ahead.element().size();
    width = ahead.stream().filter(row -> row.size() == size).mapToInt(Row::extent).max().orElse(0);
    numbers =
        NumberParser.of(
            ahead.stream().flatMap(row -> row.cells().stream()).toList(), source.usualNumbers());
  }
}
