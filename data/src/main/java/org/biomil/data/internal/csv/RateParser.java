package org.biomil.data.internal.csv;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.biomil.data.internal.signals.ChannelHeading;
import org.biomil.data.internal.signals.StatedRate;
import org.biomil.data.internal.table.NumberParser;

/** Finds sampling rates in lines of metadata, in the ways and languages that devices write them. */
final class RateParser {
  private static final Pattern ACCENTS = Pattern.compile("\\p{M}");
  private static final String NUMBER =
      "(?<number>\\d{1,3}(?: \\d{3})+(?![.,\\d])|\\d{1,12}(?:[.,]\\d{1,20})?(?:e[-+]?\\d{1,3})?)(?![\\d:])";
  private static final String HERTZ =
      plain(
          "hz|hert[sz][a-z]*|herc[a-z]*|гц|герц|赫兹|赫茲|赫|ヘルツ|헤르츠|sps|sa/s|samples?(?:/| per )s(?:ec(?:ond)?)?");
  private static final String SECONDS = "[muμn]?s|[muμ]?secs?|(?:milli|micro)?seconds?|min";
  private static final String RATE_NAMES =
      plain(
          "fs|sfreq|srate|(?:sampl(?:e|ing)|update|acquisition|measurement|scan)[ _-]?(?:rate|freq(?:uency)?)"
              + "|abtast(?:rate|frequenz)|mess(?:rate|frequenz)|(?:fréquence|taux) d.échantillonnage"
              + "|(?:frecuencia|tasa|velocidad) de muestreo|frequenza di campionamento"
              + "|(?:taxa|frequência) de amostragem|(?:bemonsterings|sample)frequentie|samplings?frekvens"
              + "|częstotliwość próbkowania|vzorkovací frekvence|частота (?:дискретизации|выборки)"
              + "|サンプ(?:ル|リング)(?:レート|周波数)|[采取採][样樣](?:率|速率|频率|頻率)|샘플(?:링)? ?(?:률|속도|레이트|주파수)");
  private static final String UNIT_IN_NAME =
      "(?:[ _]?(?:in )?[(\\[]?(?<named>%s)[)\\]]?)?[\\s\"':=,;\\[]*";
  private static final Pattern RATE_NAME =
      Pattern.compile("(?:" + RATE_NAMES + ")(?:[ _]?[(\\[]?k?hz[)\\]]?)?");
  private static final Pattern NAMED_RATE =
      Pattern.compile(
          "(?<![a-z])(?:"
              + RATE_NAMES
              + ")"
              + UNIT_IN_NAME.formatted("k?hz")
              + NUMBER
              + "(?![.,]\\d| ?(?:m?s|m?v|g|%|[mg](?:hz|sa?)\\S*)(?![a-z]))(?: ?(?<kilo>k)(?:hz|s|\\b))?");
  private static final Pattern NAMED_INTERVAL =
      Pattern.compile(
          "^\\W*(?:(?:sampl(?:e|ing)|time)[ _]?(?:interval|period|step)|(?:abtast)?intervall?e?|dt|(?<seconds>delta[ _]?[xt]|x?increment))"
              + UNIT_IN_NAME.formatted(SECONDS)
              + NUMBER
              + " ?(?<unit>[a-zμ]+)?");
  private static final Pattern PER_SAMPLE =
      Pattern.compile("(?<![\\d.,])" + NUMBER + " ?(?<unit>" + SECONDS + ")/sample");
  private static final Pattern EPOCH =
      Pattern.compile(
          "^epoch (?:period|length)\\D*(?:\\(hh:mm:ss\\))?\\D*(\\d\\d):(\\d\\d):(\\d\\d)");
  private static final Pattern FREQUENCY =
      Pattern.compile(
          "(?<![\\d.]|\\d,|[-–] ?|to )" + NUMBER + " ?(?<kilo>k)?(?:" + HERTZ + ")(?![a-z])");
  private static final Pattern BARE_RATE =
      Pattern.compile(
          "^\\W*(?:rate|freq(?:uency)?)" + UNIT_IN_NAME.formatted("k?hz") + NUMBER + "\\W*$");
  private static final Pattern PERIOD = Pattern.compile(NUMBER + " ?(?<unit>" + SECONDS + ")");
  private static final String FILTERS =
      "notch|band|pass|cut.?off|mains|power|\\bline\\b|netz|stim|\\b[hl]pf?\\b";
  private static final Pattern OF_FILTER = Pattern.compile("fil(?:ter|tr)|" + FILTERS);
  private static final Pattern FILTER_FOLLOWS =
      Pattern.compile(" ?(?:w/|low|high|filter\\W*$|" + FILTERS + ")");
  private static final Pattern THOUSAND = Pattern.compile("[1-9]\\d?[.,]\\d{3}");

  /** Longer lines are searched only for rates that have a name. */
  private static final int MAX_PROSE = 1000;

  private final char decimalMark;

  /** For a file whose samples have this decimal mark, which settles what {@code 1,000 Hz} is. */
  RateParser(char decimalMark) {
    this.decimalMark = decimalMark;
  }

  /** {@code text} in lower case, without accents, and with plain spaces and digits. */
  static String plain(String text) {
    String decomposed = Normalizer.normalize(text, Normalizer.Form.NFKD);
    return ACCENTS.matcher(decomposed).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** Whether all of {@code key} is a name for the sampling rate. */
  static boolean isRateName(String key) {
    return RATE_NAME.matcher(plain(key)).matches();
  }

  /** The rates in {@code text} that stand after a name for the sampling rate. */
  List<Double> named(String text) {
    List<Double> rates = new ArrayList<>();
    for (Matcher rate = NAMED_RATE.matcher(plain(text)); rate.find(); ) {
      rates.add(
          number(rate)
              * (rate.group("kilo") != null || "khz".equals(rate.group("named")) ? 1000 : 1));
    }
    return rates.stream().filter(rate -> rate > 0).toList();
  }

  /** The rate that follows from a time between samples in {@code text}, or NaN. */
  double ofInterval(String text) {
    String plain = text.length() > MAX_PROSE ? "" : plain(text);
    Matcher named = NAMED_INTERVAL.matcher(plain);
    if (named.find()) {
      String unit = named.group("unit") != null ? named.group("unit") : named.group("named");
      return unit == null && named.group("seconds") == null
          ? Double.NaN
          : inverse(named, unit == null ? "s" : unit);
    }
    Matcher perSample = PER_SAMPLE.matcher(plain);
    Matcher epoch = EPOCH.matcher(plain);
    if (epoch.find()) {
      int seconds =
          IntStream.rangeClosed(1, 3)
              .map(g -> Integer.parseInt(epoch.group(g)))
              .reduce(0, (sum, part) -> 60 * sum + part);
      return seconds > 0 ? 1.0 / seconds : Double.NaN;
    }
    return perSample.find() ? inverse(perSample, perSample.group("unit")) : Double.NaN;
  }

  /** The frequencies in {@code text}, but for ranges and those of filters. */
  List<Double> frequencies(String text) {
    String plain = text.length() > MAX_PROSE ? "" : plain(text);
    List<Double> found = new ArrayList<>();
    for (Matcher hertz = FREQUENCY.matcher(plain); hertz.find(); ) {
      if (!OF_FILTER.matcher(plain).region(0, hertz.start()).find()
          && !FILTER_FOLLOWS.matcher(plain).region(hertz.end(), plain.length()).lookingAt()) {
        found.add(number(hertz) * (hertz.group("kilo") == null ? 1 : 1000));
      }
    }
    Matcher bare = BARE_RATE.matcher(plain);
    if (bare.find()) {
      found.add(number(bare) * ("khz".equals(bare.group("named")) ? 1000 : 1));
    }
    return found.stream().filter(rate -> rate > 0).toList();
  }

  /** The rate that a cell such as {@code 2000 Hz} or {@code 0.008 sec} gives, or NaN. */
  double ofCell(String cell) {
    String plain = plain(ChannelHeading.unquoted(cell));
    boolean negative = plain.startsWith("-");
    Matcher hertz = FREQUENCY.matcher(plain.substring(negative ? 1 : 0));
    Matcher period = PERIOD.matcher(plain.substring(negative ? 1 : 0));
    double rate =
        hertz.matches()
            ? number(hertz) * (hertz.group("kilo") == null ? 1 : 1000)
            : period.matches() ? inverse(period, period.group("unit")) : Double.NaN;
    return negative ? -rate : rate;
  }

  /** An interval of many digits may be a rounded one, such as 0.002778 s for 360 Hz. */
  private double inverse(Matcher interval, String unit) {
    String text = interval.group("number").replace(',', '.').replace(" ", "");
    BigDecimal written = new BigDecimal(text);
    double rate =
        StatedRate.hertzOf(
            written.doubleValue() / new ChannelHeading("", unit).perSecond().orElse(Double.NaN));
    double doubt =
        written.precision() < 3 ? 0 : written.ulp().doubleValue() / 2 / written.doubleValue();
    return Double.isInfinite(rate)
        ? Double.NaN
        : Math.abs(Math.rint(rate) / rate - 1) <= doubt ? Math.rint(rate) : rate;
  }

  private double number(Matcher found) {
    String text = found.group("number");
    boolean grouped = THOUSAND.matcher(text).matches() && text.indexOf(decimalMark) < 0;
    return NumberParser.EITHER.parse(grouped ? text.replaceAll("\\D", "") : text);
  }
}
