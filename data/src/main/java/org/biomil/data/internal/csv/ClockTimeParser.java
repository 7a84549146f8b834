package org.biomil.data.internal.csv;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns the clock times of one column into seconds after its first.
 *
 * <p>An ISO date is used as it is. Of any other date, whose day and month could be swapped, only
 * the change is used, and it must come at midnight. Times without a date may pass midnight too.
 */
final class ClockTimeParser {
  private static final int DAY = 86_400;
  private static final String DATE =
      "\\d{1,4}[-./](?:\\d{1,2}|\\p{L}{3})[-./]\\d{1,4}"
          + "|\\d\\d? \\p{L}{3,9} \\d{4}|\\p{L}{3,9} \\d\\d?,? \\d{4}";
  private static final Pattern FORM =
      Pattern.compile(
          "['\\[]*(?:(?<date>"
              + DATE
              + ")(?:T|,? +)|(?<days>\\d{1,4}) days? )?"
              + "(?<a>\\d{1,5}):(?<b>\\d\\d)(?::(?<c>\\d\\d))?(?:(?:[.,]|:(?=\\d{3}\\b))(?<fraction>\\d{1,20}))?"
              + " ?(?<half>[AaPp][Mm])? ?(?:Z|UTC|(?<zone>[-+]\\d\\d(?::?\\d\\d)?))?"
              + "(?: (?<after>"
              + DATE
              + "))?['\\]]*");
  private static final Pattern ISO = Pattern.compile("(\\d{4})[-./](\\d\\d?)[-./](\\d\\d?)");

  private String date = "";
  private long day;
  private long origin;
  private long previous = -1;

  static boolean matches(String text) {
    return text.indexOf(':') > 0 && FORM.matcher(text).matches();
  }

  /** The seconds since the first call's time, or NaN if {@code text} is no usable time. */
  double seconds(String text) {
    Matcher form = FORM.matcher(text);
    if (!form.matches()) {
      return Double.NaN;
    }
    try {
      long clock = clock(form);
      boolean first = previous < 0;
      advance(form.group("date") == null ? form.group("after") : form.group("date"), clock);
      String zone = form.group("zone");
      long whole = day * DAY + clock - (zone == null ? 0 : ZoneOffset.of(zone).getTotalSeconds());
      origin = first ? whole : origin;
      String fraction = form.group("fraction");
      return (whole - origin) + (fraction == null ? 0 : Double.parseDouble("0." + fraction));
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }

  /** Two fields are minutes and seconds, unless a date or AM or PM makes them hours and minutes. */
  private static long clock(Matcher form) {
    long a = Long.parseLong(form.group("a"));
    long b = Long.parseLong(form.group("b"));
    String c = form.group("c");
    String half = form.group("half");
    String days = form.group("days");
    if (c == null && half == null && form.group("date") == null) {
      return a * 60 + b;
    }
    long hours = half == null ? a : a % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
    hours += days == null ? 0 : 24 * Long.parseLong(days);
    return hours * 3600 + b * 60 + (c == null ? 0 : Long.parseLong(c));
  }

  private void advance(@Nullable String stated, long clock) {
    boolean midnight = clock < previous - DAY / 2;
    if (stated == null) {
      day += midnight ? 1 : 0;
    } else if (!stated.equals(date)) {
      Matcher iso = ISO.matcher(stated);
      if (iso.matches()) {
        int year = Integer.parseInt(iso.group(1));
        int month = Integer.parseInt(iso.group(2));
        day = LocalDate.of(year, month, Integer.parseInt(iso.group(3))).toEpochDay();
      } else if (midnight || date.isEmpty()) {
        day++;
      } else {
        throw new DateTimeException("the day and the month cannot be told apart");
      }
      date = stated;
    }
    previous = clock;
  }
}
