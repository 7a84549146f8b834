package org.biomil.data.internal.wfdb;

import java.util.Set;

/** The codes of the MIT annotation format, and their standard symbols. */
final class AnnotationCodes {
  static final int NOTE = 22;
  static final int RHYTHM = 28;
  static final int SKIP = 59;
  static final int NUMBER = 60;
  static final int SUBTYPE = 61;
  static final int CHANNEL = 62;
  static final int TEXT = 63;

  /** A word holds a code above this many bits of interval or length. */
  static final int DATA_BITS = 10;

  static final int DATA_MASK = (1 << DATA_BITS) - 1;
  static final String RESOLUTION = "## time resolution: ";

  /** Indexed by code; a blank marks a code without a symbol. */
  private static final String SYMBOLS = " NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";

  private static final Set<String> BEATS =
      Set.of(
          "N", "L", "R", "B", "A", "a", "J", "S", "V", "r", "F", "e", "j", "n", "E", "/", "f", "Q",
          "?");

  private AnnotationCodes() {}

  static String symbol(int code) {
    boolean known = code < SYMBOLS.length() && SYMBOLS.charAt(code) != ' ';
    return known ? SYMBOLS.substring(code, code + 1) : "[" + code + "]";
  }

  /** The code of a standard symbol, or -1. */
  static int code(String symbol) {
    return symbol.length() == 1 && !symbol.isBlank() ? SYMBOLS.indexOf(symbol) : -1;
  }

  static boolean isBeat(String symbol) {
    return BEATS.contains(symbol);
  }
}
