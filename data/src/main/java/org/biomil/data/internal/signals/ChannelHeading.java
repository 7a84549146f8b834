package org.biomil.data.internal.signals;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.biomil.data.internal.table.TableHeader;

/**
 * What a column heading or variable name says: {@code ECG (uV)} is the channel {@code ECG} in
 * {@code uV}.
 *
 * @param unit empty if none is stated
 */
public record ChannelHeading(String name, String unit) {
  private static final String VOLTS = "[munµμ]V|(?:milli|micro)?volts?";
  private static final String TIMES =
      "[munµμ]?s|[mu]?secs?|(?:milli|micro|nano)?seconds?|millis|micros|min|minutes|h|hours|days";
  private static final String OTHERS =
      "V|mmHg|cmH2O|[hk]?Pa|bpm|%|[mµμ]?g|m/s\\^?[2²]|°C|degC|deg|[mk]?Ohm|Hz|NU|a\\.?u\\.?|adu"
          + "|counts|samples|m?l|l/min|[mµμu]?S";

  /** These count only in a cell of their own; in a heading they stay part of the name. */
  private static final Pattern LONE_UNIT =
      Pattern.compile("(?:deg|rad)(?:/s(?:ec)?)?|N|mm|m[lL]/min|мк?В|Sequence|no_units");

  private static final int FLAGS = Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE;
  private static final Pattern UNIT = Pattern.compile(VOLTS + "|" + TIMES + "|" + OTHERS, FLAGS);
  private static final Pattern SQUARE = Pattern.compile("(.+?) ?\\[([^\\[\\]\\d][^\\[\\]]*)]");
  private static final Pattern ROUND =
      Pattern.compile("(.+?) ?\\((?:in )?(" + UNIT + ")\\)", FLAGS);
  private static final Pattern SUFFIX =
      Pattern.compile("(.+?)(?: in | / |, |[_ /-])(" + VOLTS + "|mmHg)", FLAGS);
  private static final Pattern TIME =
      Pattern.compile(
          "(?:(?:elapsed|relative|unix|epoch|sample|date|utc|sensor)?(?:time(?:stamp)?s?|elapsed)"
              + "(?:anddate|utc|hh?mmss.*|mmss.*)?|t|tm|ts|date|zeit|temps|tiempo|tempo|tijd)(?:in)?("
              + TIMES
              + ")?|(ms|msec|secs?|(?:milli|micro)?seconds|millis)");
  private static final Pattern INDEX = Pattern.compile("|unnamed0|n|i|no|nr|id|idx|index|row");
  private static final Pattern SAMPLE_NUMBER =
      Pattern.compile("frames?|samples?|seq|sequence|.*counter|packet");
  private static final Pattern COUNTER =
      Pattern.compile(
          "nseq|subframe|sampleinterval|(?:sample|frame|packet|package|seq|sequence)(?:no|nr|num|number|id|index|counter)");
  private static final Pattern ABOUT_TIME =
      Pattern.compile(".*(?:time|clock|zeit|temps|tiempo|时间|時間|время).*|xvalue|xaxis");
  private static final Pattern RATE =
      Pattern.compile(
          "(?:fs|sr|srate|sfreq|fsample|freq|rate|sampl(?:e|ing)(?:rate|freq(?:uency)?))(?:hz)?");
  private static final int MAX_LENGTH = 200;

  /** Splits {@code text} into a name and a unit. */
  public static ChannelHeading of(String text) {
    String plain = unquoted(text).replace('（', '(').replace('）', ')');
    for (Pattern pattern : new Pattern[] {SQUARE, ROUND, SUFFIX}) {
      Matcher matcher = pattern.matcher(plain);
      if (plain.length() <= MAX_LENGTH && matcher.matches()) {
        return new ChannelHeading(matcher.group(1).strip(), matcher.group(2).strip());
      }
    }
    return new ChannelHeading(plain, "");
  }

  /** Drops the single quotes that WFDB's tools put around cells. */
  public static String unquoted(String text) {
    boolean quoted = text.length() > 1 && text.startsWith("'") && text.endsWith("'");
    return (quoted ? text.substring(1, text.length() - 1) : text).strip();
  }

  /** Whether {@code text} is a unit that biosignals commonly have. V alone is also a lead. */
  public static boolean isUnit(String text) {
    return !text.equals("V") && (UNIT.matcher(text).matches() || LONE_UNIT.matcher(text).matches());
  }

  /**
   * One spelling for each unit of voltage: {@code Volts} is {@code V}, and {@code µV} is {@code
   * uV}.
   */
  public static String symbol(String unit) {
    String plain = unit.strip().toLowerCase(Locale.ROOT);
    if (plain.matches("[uµμ]v|microvolts?|мкв")) {
      return "uV";
    }
    return plain.matches("m(illi)?volts?|мв") ? "mV" : plain.matches("volts?") ? "V" : unit.strip();
  }

  /** Whether this is a usual name for the time of each sample. */
  public boolean isTime() {
    return TIME.matcher(TableHeader.key(name)).matches();
  }

  /** Whether this could be the time of each sample, as {@code X [s]} or {@code Phone timestamp}. */
  public boolean mayBeTime() {
    return perSecond().isPresent() || ABOUT_TIME.matcher(TableHeader.key(name)).matches();
  }

  /** Whether this is a name that only a device's count of its samples has. */
  public boolean isCounter() {
    return COUNTER.matcher(TableHeader.key(name)).matches();
  }

  /** Whether this could be a device's count of its samples. */
  public boolean mayBeCounter() {
    return isCounter()
        || SAMPLE_NUMBER.matcher(TableHeader.key(name)).matches()
        || unit.equalsIgnoreCase("sequence");
  }

  /** Whether this is blank or a usual name for the number of each row. */
  public boolean isIndex() {
    return INDEX.matcher(TableHeader.key(name)).matches();
  }

  /** Whether this is a usual name for the sampling rate. */
  public boolean isRate() {
    return RATE.matcher(TableHeader.key(name)).matches();
  }

  /** How many units of this time make a second; empty if it names no unit of time. */
  public OptionalDouble perSecond() {
    Matcher time = TIME.matcher(TableHeader.key(name));
    String stated = unit.toLowerCase(Locale.ROOT);
    if (stated.isEmpty() && time.matches()) {
      stated = String.valueOf(time.group(1) == null ? time.group(2) : time.group(1));
    } else if (stated.isEmpty() && name.matches("(?i)min(utes)?|hours|hrs|(milli|micro)sec")) {
      stated = name.toLowerCase(Locale.ROOT);
    }
    if (!stated.matches(TIMES + "|hrs|msecs|(milli|micro)sec")) {
      return OptionalDouble.empty();
    }
    if (stated.equals("days")) {
      return OptionalDouble.of(1 / 86_400.0);
    }
    if (stated.startsWith("min") || stated.startsWith("h")) {
      return OptionalDouble.of(stated.startsWith("h") ? 1 / 3600.0 : 1 / 60.0);
    }
    if (stated.matches("micro.*|[uµμ].*")) {
      return OptionalDouble.of(1e6);
    }
    return OptionalDouble.of(stated.startsWith("n") ? 1e9 : stated.startsWith("m") ? 1e3 : 1);
  }
}
