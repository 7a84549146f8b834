package org.biomil.data.internal.table;

import org.biomil.data.internal.labels.Labels;

/** Marks text that a spreadsheet would run as a formula with an apostrophe, reversibly. */
final class FormulaEscaping {
  private FormulaEscaping() {}

  static String escape(String text) {
    return startsFormula(text) && Labels.number(text).isEmpty() ? "'" + text : text;
  }

  static String unescape(String cell) {
    return cell.startsWith("'") && startsFormula(cell) ? cell.substring(1) : cell;
  }

  private static boolean startsFormula(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c != '\'' && c != ' ') {
        return "=+-@\t\r".indexOf(c) >= 0;
      }
    }
    return false;
  }
}
