package org.biomil.data.internal.table;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The first lines of a text or a workbook, for looking at what stands above a table. */
public final class LeadingLines implements AutoCloseable {
  private static final int MAX_CHARACTERS = 2_000_000;

  /** A quoted heading may hold line breaks, but not many. */
  private static final int MAX_BREAKS = 4;

  private static final Pattern OPEN_QUOTE = Pattern.compile("(?s)(?:^|[,;\\t|]) ?\"[^\"]*+$");

  private final Path file;
  private final @Nullable BufferedReader text;
  private final @Nullable SheetRows sheet;
  private final Deque<String> ahead = new ArrayDeque<>();
  private int room = MAX_CHARACTERS;
  private final char[] buffer = new char[1 << 13];
  private int at;
  private int end;
  private long number;
  private boolean afterReturn;

  /** One line, or one row of a sheet with tabs between its cells. Lines count from 1. */
  public record Line(long number, String text) {
    /** Its cells. A quote that does not enclose a whole cell is taken as it stands. */
    public Row split(char delimiter) {
      List<String> cells = new ArrayList<>();
      for (int at = 0; at <= text.length(); ) {
        int from = at;
        while (delimiter != Delimiters.SPACES && text.startsWith(" ", from)) {
          from++;
        }
        int close = text.startsWith("\"", from) ? closingQuote(from) : -1;
        int end = text.indexOf(delimiter, Math.max(from, close));
        end = end < 0 ? text.length() : end;
        boolean quoted = close > 0 && text.substring(close + 1, end).isBlank();
        if (end > from || delimiter != Delimiters.SPACES) {
          cells.add(
              quoted
                  ? text.substring(from + 1, close).replace("\"\"", "\"")
                  : text.substring(from, end));
        }
        at = end + 1;
      }
      return new Row(number, cells.toArray(new String[0]));
    }

    private int closingQuote(int open) {
      int at = text.indexOf('"', open + 1);
      while (at > 0 && text.startsWith("\"\"", at)) {
        at = text.indexOf('"', at + 2);
      }
      return at;
    }
  }

  /** Opens {@code file} below its first {@code skipped} lines. */
  public LeadingLines(Path file, long skipped) {
    this.file = file;
    number = skipped;
    try {
      sheet = Table.isWorkbook(file) ? new SheetRows(file, row -> false) : null;
      text = sheet == null ? TextFiles.openBelow(file, skipped) : null;
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }

  /** Whether the lines are the rows of a sheet. */
  public boolean isSheet() {
    return sheet != null;
  }

  /** The next line; null after the last, or after 2 million characters. */
  public @Nullable Line next() {
    try {
      return text == null ? nextRow(Objects.requireNonNull(sheet)) : nextLine(text);
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }

  @Override
  public void close() {
    try {
      (text == null ? Objects.<Closeable>requireNonNull(sheet) : text).close();
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }

  private @Nullable Line nextRow(SheetRows rows) {
    Row row = rows.next();
    while (row != null && row.line() <= number) {
      row = rows.next();
    }
    if (row == null || room <= 0) {
      return null;
    }
    String joined =
        row.cells().stream()
            .map(cell -> cell.replaceAll("[\t\"]", " "))
            .collect(Collectors.joining("\t"));
    room -= joined.length() + 1;
    return new Line(row.line(), joined);
  }

  private @Nullable Line nextLine(BufferedReader in) throws IOException {
    String line = ahead.isEmpty() ? read(in) : ahead.remove();
    if (line == null) {
      return null;
    }
    long first = ++number;
    return new Line(
        first,
        hasOddQuotes(line) && OPEN_QUOTE.matcher(line).find() ? line + restOfQuote(in) : line);
  }

  /** The lines up to the end of an open quote; or nothing, if it does not end soon. */
  private String restOfQuote(BufferedReader in) throws IOException {
    while (ahead.size() < MAX_BREAKS) {
      String line = read(in);
      if (line == null) {
        break;
      }
      ahead.add(line);
    }
    StringBuilder rest = new StringBuilder();
    while (ahead.stream().anyMatch(LeadingLines::hasOddQuotes) && !hasOddQuotes(rest)) {
      rest.append('\n').append(ahead.remove());
      number++;
    }
    return rest.toString();
  }

  private static boolean hasOddQuotes(CharSequence line) {
    return line.chars().filter(c -> c == '"').count() % 2 == 1;
  }

  /** As {@link BufferedReader#readLine}, but with a limit. */
  private @Nullable String read(BufferedReader in) throws IOException {
    StringBuilder line = new StringBuilder();
    while (room-- > 0) {
      if (at == end) {
        at = 0;
        end = Math.max(0, in.read(buffer));
      }
      int c = at < end ? buffer[at++] : -1;
      boolean secondHalf = afterReturn && c == '\n';
      afterReturn = c == '\r';
      if (c < 0) {
        break;
      } else if (c != '\r' && c != '\n') {
        line.append((char) c);
      } else if (!secondHalf) {
        return line.toString();
      }
    }
    return line.isEmpty() ? null : line.toString();
  }
}
