package org.biomil.data.internal.csv;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.table.Delimiters;
import org.biomil.data.internal.table.LeadingLines;
import org.biomil.data.internal.table.LeadingLines.Line;
import org.biomil.data.internal.table.NumberParser;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;

/**
 * Finds where the samples of a table start, from the shape of the lines alone.
 *
 * <p>The first long run of lines that hold mostly numbers shows the delimiter, and which columns
 * are numbers. The samples start at the first row that fits those columns, unless a header follows.
 */
final class FirstSampleRow {
  private static final int MAX_LINES = 10_000;
  private static final int ENOUGH_LINES = 100;
  private static final int ENOUGH_CHARACTERS = 100_000;

  /** No metadata has this many lines of numbers in a row. */
  private static final int LONG_RUN = 20;

  private static final Pattern BREAKS = Pattern.compile("[\\s;,|\"']+");
  private static final Pattern DIGITS = Pattern.compile("[-+\u2212.\\[]*\\d[\\P{L}eETZ]*+");
  private static final Pattern ONE_COMMA = Pattern.compile("\\s*[-+]?\\d+,\\d+\\s*");
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=[,;|\\t]\"?");
  private static final Pattern NO_HEADER = Pattern.compile("(?i)\\P{L}*|.*(hz|hertz)\\W*");

  final Path file;
  final char delimiter;

  /** The lines that hold anything, and the same split into cells. */
  final List<Line> lines = new ArrayList<>();

  final List<Row> rows = new ArrayList<>();

  /** The columns that hold numbers or times. */
  final List<Integer> numeric = new ArrayList<>();

  /** The rows that are taken to be typical of the samples. */
  final List<Row> typical;

  /** Further lines such as {@code 31,45}, in which a sign of a decimal comma may yet come. */
  private final List<Line> further = new ArrayList<>();

  private final boolean labelled;
  private int runStart;
  private int runEnd;

  FirstSampleRow(Path file, int skipped) {
    this.file = file;
    boolean sheet;
    try (LeadingLines source = new LeadingLines(file, skipped)) {
      sheet = source.isSheet();
      read(source);
      readFurther(source);
    }
    if (lines.isEmpty()) {
      throw new BadInputException(
          file, skipped > 0 ? "has nothing below line " + skipped : "is empty");
    }
    if (runEnd - runStart < LONG_RUN && 3 * (runEnd - runStart) < lines.size() - runStart) {
      runStart = lines.size() / 2;
      runEnd = lines.size();
    }
    delimiter = sheet ? '\t' : Delimiters.detect(sample());
    lines.forEach(line -> rows.add(line.split(delimiter)));
    typical = rows.subList((runStart + runEnd) / 2, runEnd);
    labelled = typical.stream().anyMatch(row -> CellKinds.isWord(row.text(0)));
    int width = typical.stream().mapToInt(Row::extent).max().orElse(0);
    IntStream.range(0, width).filter(this::holdsNumbers).forEach(numeric::add);
  }

  /** The number of columns up to the last of numbers. */
  int width() {
    return numeric.isEmpty() ? 0 : numeric.get(numeric.size() - 1) + 1;
  }

  /** Whether rows of samples may start with a word. */
  boolean isLabelled() {
    return labelled;
  }

  /** The index of the first row of samples. */
  int firstSample() {
    if (numeric.isEmpty()) {
      Row last = rows.get(rows.size() - 1);
      throw new BadInputException(
          file,
          rows.size() == 1
              ? "has a header but no samples"
              : "line %s: expected samples, found %s"
                  .formatted(last.line(), Table.show(lines.get(rows.size() - 1).text())));
    }
    int fewest = typical.stream().mapToInt(this::numbers).min().orElse(0);

    int first = 0;
    for (int r = 0; r < runEnd - typical.size(); r++) {
      Row row = rows.get(r);
      if (!fits(row)) {
        first = r + 1;
      } else if (numbers(row) >= Math.max(1, fewest)
          && (labelled || !CellKinds.isWord(row.text(0)))) {
        break;
      }
    }
    return first;
  }

  private boolean fits(Row row) {
    return !CellKinds.isComment(row.text(0))
        && !row.text(0).endsWith("=")
        && numeric.stream().noneMatch(c -> CellKinds.isWord(row.text(c)))
        && !(CellKinds.isWord(row.text(0))
            && (row.size() < width() || (numbers(row) == 0 && !labelled)));
  }

  private int numbers(Row row) {
    return (int) numeric.stream().filter(c -> CellKinds.isSample(row.text(c))).count();
  }

  private boolean holdsNumbers(int column) {
    int words = 0;
    int samples = 0;
    int others = 0;
    for (Row row : typical) {
      String cell = row.text(column);
      if (CellKinds.isSample(cell)) {
        samples++;
      } else if (CellKinds.isWord(cell)) {
        words++;
      } else if (!cell.isEmpty()) {
        others++;
      }
    }
    return samples > 0 ? samples + others >= words : others > 0 && words == 0;
  }

  /** Reads up to the end of the first long run of numbers, and notes the longest. */
  private void read(LeadingLines source) {
    int start = 0;
    long characters = 0;
    for (Line line = source.next();
        line != null && lines.size() < MAX_LINES;
        line = source.next()) {
      List<String> parts =
          BREAKS
              .splitAsStream(line.text())
              .filter(part -> part.chars().anyMatch(c -> c > ' ' && !Character.isSpaceChar(c)))
              .limit(ENOUGH_LINES)
              .toList();
      if (parts.isEmpty()) {
        continue;
      }
      lines.add(line);
      characters += line.text().length();
      if (!isMostlyNumbers(parts)) {
        if (runEnd - runStart >= LONG_RUN) {
          return;
        }
        start = lines.size();
        characters = 0;
      } else if (lines.size() - start >= runEnd - runStart) {
        runStart = start;
        runEnd = lines.size();
        if (runEnd - runStart >= ENOUGH_LINES
            || (characters > ENOUGH_CHARACTERS && runEnd - runStart > 3)) {
          return;
        }
      }
    }
  }

  private void readFurther(LeadingLines source) {
    Line line = runEnd == lines.size() && runEnd > 0 ? lines.get(runEnd - 1) : null;
    while (line != null
        && further.size() < 3 * MAX_LINES
        && ONE_COMMA.matcher(line.text()).matches()) {
      further.add(line);
      line = source.next();
    }
  }

  private static boolean isMostlyNumbers(List<String> parts) {
    Predicate<String> isNumber =
        part -> DIGITS.matcher(part).matches() || NumberParser.isMissing(part);
    long numbers = parts.stream().filter(isNumber).count();
    return !CellKinds.isComment(parts.get(0))
        && 2 * numbers + (isNumber.test(parts.get(0)) ? 1 : 0) > parts.size();
  }

  /** The run of numbers, below the line that may be its header and so tell what commas are. */
  private String sample() {
    if (DECLARED.matcher(lines.get(0).text()).matches()) {
      return lines.get(0).text() + "\n";
    }
    String above = runStart == 0 ? "" : lines.get(runStart - 1).text();
    if (runStart > 0 && HeaderMetadata.isUnitEntry(lines.get(runStart - 1).split(','))) {
      above = "unit";
    } else if (CellKinds.isComment(above) || NO_HEADER.matcher(above).matches()) {
      above = "";
    }
    return Stream.concat(lines.subList(runStart, runEnd).stream(), further.stream())
        .map(Line::text)
        .collect(Collectors.joining("\n", above + "\n", "\n"));
  }
}
