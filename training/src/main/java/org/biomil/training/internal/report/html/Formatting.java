package org.biomil.training.internal.report.html;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;

/** Numbers and names as a reader expects them, in any locale. */
public final class Formatting {
  /** Stands for a figure that is undefined. */
  public static final String UNDEFINED = "–";

  private static final int LONGEST_NAME = 60;

  private Formatting() {}

  /** A user's name for something, short enough for a sentence or a cell. */
  public static String name(String text) {
    return clip(text, LONGEST_NAME);
  }

  /**
   * A label in quotation marks, since {@code none} or {@code 1} would read as part of a sentence.
   */
  public static String label(String text) {
    return "“" + name(text) + "”";
  }

  /** {@code text}, without its middle if it is longer than {@code most}. */
  public static String clip(String text, int most) {
    return text.length() <= most
        ? text
        : text.substring(0, most / 2) + "…" + text.substring(text.length() - most / 2);
  }

  /** The last part of a path: a report may be passed on, and folders are private. */
  public static String file(String path) {
    return name(path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1));
  }

  /** A whole number with commas between thousands. */
  public static String count(Number count) {
    return String.format(Locale.ROOT, "%,d", Math.round(count.doubleValue()));
  }

  /** A count with a noun whose plural ends in s. */
  public static String count(Number count, String noun) {
    return count(count) + " " + noun + (count.doubleValue() == 1 ? "" : "s");
  }

  /** A share, which is never rounded to all or to nothing. */
  public static String percent(double share) {
    if (!Double.isFinite(share)) {
      return UNDEFINED;
    }
    if (share == 0 || share == 1) {
      return count(100 * share) + "%";
    }
    return share > 0.999 ? ">99.9%" : share < 0.001 ? "<0.1%" : fixed(100 * share, 1) + "%";
  }

  /** A probability, which a model can never state as certain. */
  public static String probability(double p) {
    return percent(Math.max(1e-9, Math.min(1 - 1e-9, p)));
  }

  /** A number rounded to {@code decimals} places. */
  public static String fixed(double value, int decimals) {
    return Double.isFinite(value)
        ? signed(BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString())
        : UNDEFINED;
  }

  /** Three significant digits, or all of a longer whole part. */
  public static String number(double value) {
    return Math.abs(value) >= 1000 && Math.abs(value) < 1e7 ? fixed(value, 0) : digits(value, 3);
  }

  /** At most so many significant digits; very large and very small numbers take an exponent. */
  public static String digits(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? UNDEFINED : value > 0 ? "∞" : "−∞";
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return signed(
        exponent >= -4 && exponent < 7
            ? rounded.toPlainString()
            : rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString()
                + "e"
                + exponent);
  }

  /** A length of time in the unit that suits it. */
  public static String duration(double seconds) {
    if (seconds < 120) {
      return number(seconds) + " s";
    }
    return seconds < 7200 ? number(seconds / 60) + " min" : number(seconds / 3600) + " h";
  }

  /** Hours, minutes and seconds since the start of a recording. */
  public static String clock(double seconds) {
    long whole = (long) seconds;
    return String.format(Locale.ROOT, "%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
  }

  /** Up to eight names in a sentence. */
  public static String list(List<String> names) {
    int shown = names.size() > 8 ? 7 : names.size() - 1;
    if (shown < 1) {
      return String.join("", names);
    }
    String last = names.size() > 8 ? count(names.size() - shown, "other") : names.get(shown);
    return String.join(", ", names.subList(0, shown)) + " and " + last;
  }

  private static String signed(String number) {
    return number.replace('-', '−');
  }
}
