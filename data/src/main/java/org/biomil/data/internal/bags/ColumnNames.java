package org.biomil.data.internal.bags;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Suggestions;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.table.TableHeader;

/**
 * The roles that a user gives to columns: by position, as in {@code file,label}, or by name, as in
 * {@code file=filename_lr,label=scp_codes}.
 */
final class ColumnNames {
  static final String REST = "...";
  static final String SKIP = "skip";
  static final List<String> OF_MANIFEST =
      List.of(
          "file",
          "label",
          "subject",
          "start",
          "end",
          "duration",
          "id",
          "beats",
          "episodes",
          "rate");

  private static final List<String> OF_BAGS = List.of("bag", "label", "subject");

  private final List<String> listed;
  private final Map<String, String> named = new LinkedHashMap<>();

  ColumnNames(List<String> columns) {
    listed = columns.stream().filter(c -> !c.contains("=")).map(ColumnNames::role).toList();
    for (String column : columns.stream().filter(c -> c.contains("=")).toList()) {
      int equals = column.indexOf('=');
      String role = role(column.substring(0, equals));
      if (named.put(role, column.substring(equals + 1).strip()) != null || !listed.isEmpty()) {
        throw new BadInputException(
            "--columns: expected each role once, and all by name or all by position, found "
                + columns);
      }
    }
    List<String> known = has("bag") ? OF_BAGS : OF_MANIFEST;
    for (String role : named.isEmpty() ? listed : List.copyOf(named.keySet())) {
      if (!known.contains(role) && !(named.isEmpty() && List.of(REST, SKIP).contains(role))) {
        throw Suggestions.unknown("column role", role, known);
      }
    }
  }

  /** The roles in order of position; empty if they are named. */
  List<String> listed() {
    return listed;
  }

  boolean areNamed() {
    return !named.isEmpty();
  }

  boolean has(String role) {
    return listed.contains(role) || named.containsKey(role);
  }

  /** Whether {@code row} is a header with a column that was named. */
  boolean occurIn(Row row) {
    return areNamed()
        && TableHeader.mentions(row, named.values().stream().map(TableHeader::key).toList());
  }

  /** The column that was named for {@code role}, else one with a {@code usual} name, or -1. */
  int find(Table table, TableHeader header, String role, List<String> usual) {
    String name = named.get(role);
    if (name != null) {
      return require(table, header, name);
    }
    List<String> taken = named.values().stream().map(TableHeader::key).toList();
    return header.find(usual.stream().filter(key -> !taken.contains(key)).toList());
  }

  /** The position of each listed role in a table of {@code width} columns. */
  int position(String role, int width) {
    int index = listed.indexOf(role);
    int rest = listed.indexOf(REST);
    if (listed.size() - (rest < 0 ? 0 : 1) > width
        || (!role.equals(SKIP) && index != listed.lastIndexOf(role))) {
      throw new BadInputException(
          "--columns: expected each role once, for at most %s columns, found %s"
              .formatted(width, listed));
    }
    return rest >= 0 && index > rest ? width - (listed.size() - index) : index;
  }

  /** The column called {@code name}. */
  static int require(Table table, TableHeader header, String name) {
    List<String> names = header.row().cells();
    int[] exact = IntStream.range(0, names.size()).filter(c -> names.get(c).equals(name)).toArray();
    int column = exact.length == 1 ? exact[0] : header.find(List.of(TableHeader.key(name)));
    if (column < 0) {
      throw table.error(
          header.row(), String.valueOf(Suggestions.unknown("column", name, names).getMessage()));
    }
    return column;
  }

  private static String role(String name) {
    return name.strip().toLowerCase(Locale.ROOT).replace("\u2026", REST);
  }
}
