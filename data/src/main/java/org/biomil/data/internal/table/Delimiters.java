package org.biomil.data.internal.table;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.biomil.data.internal.messages.Warnings;

/** Finds the character between cells from the start of a text. */
public final class Delimiters {
  /** Runs of spaces separate the cells. */
  public static final char SPACES = ' ';

  /** Stands in where there is only one column; a comma there is a decimal one. */
  private static final char SINGLE_COLUMN = ';';

  private static final String QUOTED_CELL = "q";
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=([,;|\\t])\"?\\R");
  private static final Pattern QUOTED = Pattern.compile("(?<![^,;|\\s])(\"[^\"]*+\")++");
  private static final Pattern COMMA_NUMBER = Pattern.compile("[-+]?\\d+(,\\d+)?([eE][-+]?\\d+)?");
  private static final Pattern NOT_TWO_INTEGERS = Pattern.compile("-0,.*|.*,0\\d.*");

  private static final Pattern TENTHS = Pattern.compile("[-+]?\\d+,\\d");

  private Delimiters() {}

  /** The delimiter that splits most lines of {@code sample} into the same number of cells. */
  public static char detect(String sample) {
    Matcher declared = DECLARED.matcher(sample);
    if (declared.lookingAt()) {
      return declared.group(1).charAt(0);
    }
    List<String> lines =
        QUOTED
            .matcher(sample)
            .replaceAll(QUOTED_CELL)
            .lines()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .toList();
    char best = SINGLE_COLUMN;
    int most = 0;
    for (char candidate : "\t;,|".toCharArray()) {
      int agreeing = agreeingLines(lines, candidate);
      if (agreeing > most) {
        best = candidate;
        most = agreeing;
      }
    }
    if (2 * most < lines.size() && isSpacedNumbers(lines.get(lines.size() * 3 / 4))) {
      return SPACES;
    }
    return best == ',' && isOneColumnOfDecimals(lines) ? SINGLE_COLUMN : best;
  }

  /** Warns if all lines are such as {@code 72,5}, which may be one number or two. */
  public static void warnOfTenths(Path file, String sample) {
    List<String> lines =
        sample
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty())
            .limit(Table.PREVIEW_ROWS)
            .toList();
    // A second column of only 0 and 1 is a marker.
    if (lines.stream().allMatch(TENTHS.asMatchPredicate())
        && lines.stream().anyMatch(line -> !line.endsWith("0") && !line.endsWith("1"))) {
      Warnings.warn(
          file
              + ": taking lines such as "
              + Table.show(lines.get(0))
              + " as two columns; if the comma is a decimal one, add a header that names the one column");
    }
  }

  private static int agreeingLines(List<String> lines, char delimiter) {
    Map<Long, Integer> linesByCount = new HashMap<>();
    for (String line : lines) {
      linesByCount.merge(line.chars().filter(c -> c == delimiter).count(), 1, Integer::sum);
    }
    linesByCount.remove(0L);
    return linesByCount.values().stream().max(Integer::compare).orElse(0);
  }

  private static boolean isSpacedNumbers(String line) {
    String[] words = line.strip().split(" +", -1);
    return words.length > 1
        && 2
                * Arrays.stream(words)
                    .filter(w -> NumberParser.isNumber(w) || NumberParser.isMissing(w))
                    .count()
            > words.length;
  }

  /** Tells {@code 0,25} under one heading, or {@code -0,25}, from two columns of integers. */
  private static boolean isOneColumnOfDecimals(List<String> lines) {
    List<String> whole =
        lines.stream().limit(Math.max(1, lines.size() - 1)).map(String::strip).toList();
    int words = (int) whole.stream().takeWhile(COMMA_NUMBER.asMatchPredicate().negate()).count();
    String first = whole.get(Math.max(0, words - 1));
    List<String> body =
        whole.stream()
            .skip(Math.max(1, words))
            .filter(line -> !NumberParser.isMissing(line) && !line.equals(QUOTED_CELL))
            .toList();
    if (!body.stream().allMatch(COMMA_NUMBER.asMatchPredicate())) {
      return false;
    }
    return first.contains(",")
        ? COMMA_NUMBER.matcher(first).matches()
            && body.stream().anyMatch(NOT_TWO_INTEGERS.asMatchPredicate())
        : body.stream().anyMatch(line -> line.contains(","));
  }
}
