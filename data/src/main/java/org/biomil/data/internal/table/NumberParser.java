package org.biomil.data.internal.table;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads numbers with either decimal mark, and refuses those that could be read two ways. */
public enum NumberParser {
  /** {@code 1.234} is a fraction and {@code 1,234} is ambiguous. */
  POINT,
  /** {@code 1,234} is a fraction and {@code 1.234} is ambiguous. */
  COMMA,
  /** {@code 1,234} is a whole number, as cells such as {@code 1,234.5} show. */
  POINT_GROUPED,
  /** {@code 1.234} is a whole number, as cells such as {@code 1.234,5} show. */
  COMMA_GROUPED,
  /** Both are fractions: the table shows no sign of grouped digits. */
  EITHER;

  private static final int MAX_LENGTH = 400;
  private static final Set<String> MISSING =
      Set.of("", "nan", "-nan", "na", "n/a", "#n/a", "<na>", "null", "none", "?", "-");
  private static final Pattern AMBIGUOUS = Pattern.compile("[-+\u2212]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([.,' \u00a0\u202f\u2019])\\d{3}(\\1\\d{3})*([.,]\\d*)?");

  /** Whether {@code text} is one of the usual ways to write "no value". */
  public static boolean isMissing(String text) {
    return text.length() <= 4 && MISSING.contains(text.toLowerCase(Locale.ROOT));
  }

  /** Whether {@code text} is a finite number in some notation. */
  public static boolean isNumber(String text) {
    return !Double.isNaN(EITHER.parse(text));
  }

  /** Whether the mark in {@code text} could be a decimal one or a separator of thousands. */
  static boolean isAmbiguous(String text) {
    return AMBIGUOUS.matcher(text).matches();
  }

  /** The notation that most {@code cells} prove, or {@code usual} if none proves any. */
  static NumberParser of(List<String> cells, NumberParser usual) {
    Map<NumberParser, Long> votes =
        cells.stream().collect(groupingBy(NumberParser::provenBy, counting()));
    long points = votes.getOrDefault(POINT, 0L) + votes.getOrDefault(POINT_GROUPED, 0L);
    long commas = votes.getOrDefault(COMMA, 0L) + votes.getOrDefault(COMMA_GROUPED, 0L);
    if (commas > points) {
      return points == 0 && votes.containsKey(COMMA_GROUPED) ? COMMA_GROUPED : COMMA;
    }
    if (points > 0) {
      return commas == 0 && votes.containsKey(POINT_GROUPED) ? POINT_GROUPED : POINT;
    }
    boolean anyComma = cells.stream().anyMatch(cell -> isAmbiguous(cell) && cell.contains(","));
    return usual == EITHER && anyComma ? COMMA : usual;
  }

  /** The notation that {@code text} alone proves. */
  private static NumberParser provenBy(String text) {
    int mark = Math.max(text.lastIndexOf('.'), text.lastIndexOf(','));
    if (mark < 0 || mark == text.length() - 1 || isAmbiguous(text) || !isNumber(text)) {
      return EITHER;
    }
    boolean repeated = text.indexOf(text.charAt(mark)) < mark;
    boolean grouped = repeated || (text.contains(",") && text.contains("."));
    if ((text.charAt(mark) == ',') != repeated) {
      return grouped ? COMMA_GROUPED : COMMA;
    }
    return grouped ? POINT_GROUPED : POINT;
  }

  /** The finite number that {@code text} spells without doubt, or else NaN. */
  public double parse(String text) {
    int length = text.length();
    if (length == 0 || length > MAX_LENGTH) {
      return Double.NaN;
    }
    String plain = text.replace('\u2212', '-');
    char foreign = this == POINT || this == POINT_GROUPED ? ',' : '.';
    if (this != EITHER && length > 4 && text.charAt(length - 4) == foreign && isAmbiguous(text)) {
      return this == POINT || this == COMMA ? Double.NaN : parseGrouped(plain);
    }
    double value = parsePlain(plain.replace(',', '.'));
    return Double.isNaN(value) ? parseGrouped(plain) : value;
  }

  private static double parseGrouped(String text) {
    var grouped = GROUPED.matcher(text);
    if (!grouped.matches()) {
      return Double.NaN;
    }
    String fraction = grouped.group(3);
    return fraction != null && fraction.startsWith(grouped.group(1))
        ? Double.NaN
        : parsePlain(text.replace(grouped.group(1), "").replace(',', '.'));
  }

  private static double parsePlain(String text) {
    int points = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '.') {
        points++;
      } else if ((c < '0' || c > '9') && c != '-' && c != '+' && c != 'e' && c != 'E') {
        return Double.NaN;
      }
    }
    try {
      double value = points > 1 ? Double.NaN : JavaDoubleParser.parseDouble(text);
      return Double.isFinite(value) ? value : Double.NaN;
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }
}
