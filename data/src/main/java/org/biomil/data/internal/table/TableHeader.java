package org.biomil.data.internal.table;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds columns by name, whatever the case, spaces and punctuation. */
public final class TableHeader {
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

  private final Table table;
  private final Row row;
  private final List<String> keys;

  /** Takes the next row of {@code table} as its header. */
  public TableHeader(Table table) {
    this.table = table;
    row = table.preview().get(0);
    table.next();
    keys = row.cells().stream().map(TableHeader::key).toList();
  }

  /** The letters and digits of {@code name}, in lower case. */
  public static String key(String name) {
    return PUNCTUATION.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  /** Whether a cell of {@code row} has one of these {@link #key}s. */
  public static boolean mentions(Row row, List<String> keys) {
    return row.cells().stream()
        .anyMatch(cell -> !NumberParser.isNumber(cell) && keys.contains(key(cell)));
  }

  /** The names as they were written. */
  public Row row() {
    return row;
  }

  /** The names, for a message. */
  public String names() {
    return Table.show(String.join(",", row.cells()));
  }

  /** The next row of the table, skipping the header where joined files repeat it. */
  public @Nullable Row next() {
    Row next = table.next();
    while (next != null && next.text(0).equals(row.text(0)) && next.cells().equals(row.cells())) {
      next = table.next();
    }
    return next;
  }

  /** The column with the first of these {@link #key}s that occurs, or -1. It must occur once. */
  public int find(List<String> wanted) {
    for (String key : wanted) {
      int[] found = IntStream.range(0, keys.size()).filter(i -> keys.get(i).equals(key)).toArray();
      if (found.length > 1) {
        throw table.error(
            row, "columns %s and %s are both '%s'".formatted(found[0] + 1, found[1] + 1, key));
      }
      if (found.length == 1) {
        return found[0];
      }
    }
    return -1;
  }
}
