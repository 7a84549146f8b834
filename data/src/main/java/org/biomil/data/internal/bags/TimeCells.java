package org.biomil.data.internal.bags;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.biomil.data.internal.table.NumberParser;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.table.TableHeader;

/** Columns of times. */
final class TimeCells {
  private static final Pattern CLOCK =
      Pattern.compile("(\\d{1,4}):([0-5]\\d):([0-5]\\d([.,]\\d{1,9})?)");

  private TimeCells() {}

  /** The header keys for these words, bare or with the unit, as in "Start (s)". */
  static List<String> names(String... words) {
    return Arrays.stream(words)
        .flatMap(word -> Stream.of("", "s", "sec", "secs", "seconds").map(unit -> word + unit))
        .toList();
  }

  /**
   * Passes over a row below the header that only says that times are in seconds, and rates in Hz.
   */
  static void skipUnits(Table table) {
    Predicate<String> isUnit = key -> key.equals("hz") || names("").contains(key);
    if (table.preview().stream()
        .limit(1)
        .anyMatch(row -> row.cells().stream().map(TableHeader::key).allMatch(isUnit))) {
      table.next();
    }
  }

  /** A cell in seconds or as h:mm:ss, or {@code absent} if there is none. */
  static double read(Table table, Row row, int column, double absent) {
    String text = row.text(column);
    if (NumberParser.isMissing(text)) {
      return absent;
    }
    if (text.contains(":")) {
      Matcher clock = CLOCK.matcher(text);
      if (!clock.matches()) {
        throw table.unexpected(row, column, "seconds or h:mm:ss");
      }
      return 3600 * Integer.parseInt(clock.group(1))
          + 60 * Integer.parseInt(clock.group(2))
          + NumberParser.EITHER.parse(clock.group(3));
    }
    double seconds = table.number(row, column);
    if (seconds < 0) {
      throw table.unexpected(row, column, "a time of 0 s or more");
    }
    return seconds;
  }
}
