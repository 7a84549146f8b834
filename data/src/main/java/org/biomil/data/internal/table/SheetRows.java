package org.biomil.data.internal.table;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Warnings;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of an .xlsx workbook: the first visible one that has the header. */
final class SheetRows implements RowSource {
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\\\.|\\[(?![hms]+])[^]]*]");
  private static final Pattern DATE = Pattern.compile(".*(d|y|mmm).*");
  private static final Pattern TIME = Pattern.compile(".*[hs].*");
  private static final double MILLIS_PER_DAY = 86_400_000;

  private final Path file;
  private final ReadableWorkbook workbook;
  private final Iterator<org.dhatim.fastexcel.reader.Row> rows;
  private int width;

  SheetRows(Path file, Predicate<Row> isHeader) throws IOException {
    this.file = file;
    boolean hasStyles = WorkbookLimits.check(file);
    try {
      workbook = new ReadableWorkbook(file.toFile(), new ReadingOptions(hasStyles, false));
    } catch (RuntimeException | IOException e) {
      throw damaged(e);
    }
    try {
      rows = choose(isHeader).openStream().iterator();
    } catch (RuntimeException | IOException e) {
      workbook.close();
      throw damaged(e);
    }
  }

  @Override
  public @Nullable Row next() {
    try {
      if (!rows.hasNext()) {
        return null;
      }
      Row row = convert(rows.next());
      // A sheet does not store the empty cells at the end of a row.
      width = Math.max(width, row.extent());
      String[] cells = new String[width];
      Arrays.setAll(cells, row::text);
      return new Row(row.line(), cells);
    } catch (RuntimeException e) {
      throw damaged(e);
    }
  }

  @Override
  public NumberParser usualNumbers() {
    return NumberParser.POINT;
  }

  @Override
  public void close() throws IOException {
    workbook.close();
  }

  private Sheet choose(Predicate<Row> isHeader) throws IOException {
    List<Sheet> sheets =
        workbook.getSheets().filter(s -> s.getVisibility() == SheetVisibility.VISIBLE).toList();
    if (sheets.size() == 1) {
      return sheets.get(0);
    }
    Sheet chosen = sheets.get(0);
    for (Sheet sheet : sheets) {
      try (Stream<org.dhatim.fastexcel.reader.Row> top = sheet.openStream()) {
        if (top.limit(Table.PREVIEW_ROWS).map(this::convert).anyMatch(isHeader)) {
          chosen = sheet;
          break;
        }
      }
    }
    Warnings.warn(
        file + ": reading only the sheet " + Table.show(chosen.getName()) + " of " + sheets.size());
    return chosen;
  }

  private Row convert(org.dhatim.fastexcel.reader.Row row) {
    return new Row(row.getRowNum(), row.stream().map(this::text).toArray(String[]::new));
  }

  private String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    if (cell.getValue() instanceof Number number) {
      return formatted(cell, number.doubleValue());
    }
    boolean neverCalculated =
        cell.getType() == CellType.FORMULA && cell.getValue() == null && cell.getRawValue() == null;
    if (neverCalculated) {
      throw new BadInputException(
          file,
          "cell " + cell.getAddress() + " has a formula but no value; open and save the workbook");
    }
    return cell.getValue() == null ? "" : cell.getValue().toString();
  }

  /** A time or date is stored as a number of days, which must not pass for seconds or a feature. */
  private static String formatted(Cell cell, double value) {
    String format = cell.getDataFormatString();
    String code =
        format == null ? "" : LITERALS.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
    if (DATE.matcher(code).matches()) {
      String stamp = cell.asDate().toString();
      return code.contains("h") ? stamp : stamp.replaceFirst("T00:00$", "");
    }
    if (TIME.matcher(code).matches() && !code.startsWith("standard")) {
      Duration time = Duration.ofMillis(Math.round(value * MILLIS_PER_DAY));
      return String.format(
          Locale.ROOT,
          "%d:%02d:%02d.%03d",
          time.toHours(),
          time.toMinutesPart(),
          time.toSecondsPart(),
          time.toMillisPart());
    }
    return value == (long) value ? Long.toString((long) value) : Double.toString(value);
  }

  /** The library reports a damaged workbook with exceptions of every kind. */
  private BadInputException damaged(Exception e) {
    return e instanceof BadInputException known
        ? known
        : new BadInputException(file + ": is damaged or no .xlsx workbook: " + e.getMessage(), e);
  }
}
