package org.biomil.data.internal.table;

import java.util.List;
import java.util.function.Predicate;

/** Finds the title rows above a table's header. */
final class TitleRows {
  private TitleRows() {}

  /** How many of the leading {@code rows} are titles; never all of them. */
  static int count(List<Row> rows, Predicate<Row> isHeader) {
    int header = -1;
    for (int i = 0; i < rows.size(); i++) {
      // A title such as "File:,study 4" can pass for a header, but the real one is wider.
      Row row = rows.get(i);
      if ((header < 0 || (row.filled() > rows.get(header).filled() && isWords(row)))
          && isHeader.test(row)) {
        header = i;
      }
    }
    if (header >= 0) {
      return header;
    }
    // The widest row may be a faulty one, so the runner-up sets the width.
    int[] extents = rows.stream().mapToInt(Row::extent).sorted().toArray();
    int width = extents[extents.length - (extents.length > 2 ? 2 : 1)];
    int count = 0;
    while (count < rows.size() - 1 && isTitle(rows.get(count), rows.get(count + 1), width)) {
      count++;
    }
    return count;
  }

  private static boolean isTitle(Row row, Row next, int width) {
    String first = row.cells().stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
    if (NumberParser.isNumber(first) || NumberParser.isMissing(first) || row.extent() >= width) {
      return false;
    }
    return row.filled() == 1 || isWords(next) || first.startsWith("#") || row.extent() < width - 1;
  }

  private static boolean isWords(Row row) {
    return row.cells().stream().noneMatch(NumberParser::isNumber);
  }
}
