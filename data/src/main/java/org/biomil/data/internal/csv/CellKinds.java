package org.biomil.data.internal.csv;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.biomil.data.internal.table.NumberParser;
import org.biomil.data.internal.table.Row;

/** Classifies table cells as text or numbers. */
final class CellKinds {
  /** Infinities, spreadsheet errors and digits in a form that is not read. */
  private static final Pattern SPOILT_NUMBER =
      Pattern.compile("(?i)[-+]?inf(inity)?|#[a-z/0]+[!?]|[-+().,\\p{Nd}]*\\p{Nd}[-+().,]*");

  private static final Pattern COMMENT =
      Pattern.compile("\"?(?:#(?![A-Za-z/0]+[!?]|N/A)|%|//)[#%/ ]*");

  private CellKinds() {}

  static boolean isWord(String cell) {
    return !NumberParser.isMissing(cell)
        && !isSample(cell)
        && !(cell.length() < 100 && SPOILT_NUMBER.matcher(cell).matches());
  }

  /** Whether {@code cell} is a number or a clock time. */
  static boolean isSample(String cell) {
    return NumberParser.isNumber(cell) || ClockTimeParser.matches(cell);
  }

  static long words(Row row) {
    return row.cells().stream().filter(CellKinds::isWord).count();
  }

  static long samples(Row row) {
    return row.cells().stream().filter(CellKinds::isSample).count();
  }

  static boolean isComment(String text) {
    return COMMENT.matcher(text).lookingAt();
  }

  /** {@code text} without the mark that makes it a comment. */
  static String uncommented(String text) {
    Matcher mark = COMMENT.matcher(text);
    return mark.lookingAt()
        ? (text.startsWith("\"") ? "\"" : "") + text.substring(mark.end())
        : text;
  }
}
