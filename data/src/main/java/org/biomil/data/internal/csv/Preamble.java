package org.biomil.data.internal.csv;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.biomil.data.internal.signals.Heading;
import org.biomil.data.internal.table.Numbers;
import org.biomil.data.internal.table.Row;

/**
 * The rows above the first sample of a table in columns.
 *
 * @param length how many there are
 * @param names which of them is the header, or -1
 * @param units which of them holds units, or -1
 */
record Preamble(int length, int names, int units) {
  /** Infinities, spreadsheet errors and digits in a form that is not read. */
  private static final Pattern SPOILT_NUMBER =
      Pattern.compile("(?i)[-+]?inf(inity)?|#[a-z/0]+[!?]|[-+().,\\p{Nd}]*\\p{Nd}[-+().,]*");

  static Preamble of(List<Row> rows) {
    int worded = (int) rows.stream().takeWhile(Preamble::holdsNoSample).count();
    while (worded > 0 && !isUnits(rows.get(worded - 1)) && !hasWord(rows.get(worded - 1))) {
      worded--;
    }
    if (worded > 1 && isUnits(rows.get(worded - 1))) {
      return new Preamble(worded, worded - 2, worded - 1);
    }
    if (worded > 0 && hasWord(rows.get(worded - 1))) {
      return new Preamble(worded, worded - 1, -1);
    }
    return isNumberedHeader(rows) ? new Preamble(1, 0, -1) : new Preamble(0, -1, -1);
  }

  static boolean isWord(String cell) {
    return !Numbers.isNumber(cell)
        && !Numbers.isMissing(cell)
        && !Timestamps.matches(cell)
        && !(cell.length() < 100 && SPOILT_NUMBER.matcher(cell).matches());
  }

  /** What the header and the units say of {@code column}. */
  Heading heading(List<Row> rows, int column) {
    String text = names < 0 ? "" : rows.get(names).text(column);
    // NumPy writes its header as a comment.
    Heading heading = Heading.of(column == 0 ? text.replaceFirst("^# *", "") : text);
    String unit = units < 0 ? "" : unit(rows.get(units).text(column));
    return unit.isEmpty() ? heading : new Heading(heading.name(), unit);
  }

  private static String unit(String cell) {
    String bare = Heading.unquoted(cell).replaceFirst("^[(\\[](.*)[)\\]]$", "$1");
    return Numbers.isMissing(bare) ? "" : bare;
  }

  private static boolean hasWord(Row row) {
    return row.cells().stream().anyMatch(Preamble::isWord);
  }

  private static boolean holdsNoSample(Row row) {
    return row.cells().stream().allMatch(cell -> isWord(cell) || Numbers.isMissing(cell));
  }

  private static boolean isUnits(Row row) {
    return row.cells().stream().anyMatch(cell -> Heading.isUnit(unit(cell)))
        || (row.filled() > 1 && row.cells().stream().allMatch("V"::equals))
        || row.cells().stream().allMatch(cell -> cell.isEmpty() || cell.equals("-"));
  }

  /** A header such as {@code time,1,2}, or the {@code 0,1,2} that pandas writes. */
  private static boolean isNumberedHeader(List<Row> rows) {
    Row first = rows.get(0);
    List<Row> rest = rows.subList(1, rows.size());
    if (!hasWord(first)) {
      int skipped = first.text(0).isEmpty() ? 1 : 0;
      return first.extent() > 1
          && IntStream.range(skipped, first.extent())
              .allMatch(c -> first.text(c).equals(Integer.toString(c - skipped)))
          && (skipped > 0 || rest.stream().anyMatch(Preamble::hasFraction));
    }
    boolean aboveSamples =
        IntStream.range(0, first.size())
            .filter(c -> isWord(first.text(c)))
            .anyMatch(c -> rest.stream().anyMatch(row -> isSample(row.text(c))));
    return aboveSamples
        && (Heading.of(first.text(0)).isTime()
            || first.cells().stream()
                .filter(Numbers::isNumber)
                .allMatch(n -> n.matches("\\d{1,2}")));
  }

  private static boolean isSample(String cell) {
    return Numbers.isNumber(cell) || Timestamps.matches(cell);
  }

  private static boolean hasFraction(Row row) {
    return row.cells().stream().anyMatch(cell -> cell.contains(".") || cell.contains(","));
  }
}
