package org.biomil.data.internal.csv;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.ChannelHeading;
import org.biomil.data.internal.signals.SignalLimits;
import org.biomil.data.internal.signals.StatedRate;
import org.biomil.data.internal.table.Delimiters;
import org.biomil.data.internal.table.LeadingLines.Line;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.TableHeader;

/**
 * What the lines above a table say: rates, and lists of names and units.
 *
 * <p>Each line becomes entries of a key and values, whether it is written as cells, as {@code key =
 * value}, as JSON, or as a row of keys above a row of values. Keys are then looked up by name.
 */
final class HeaderMetadata {
  private static final Pattern KEYED = Pattern.compile("(?s)([^:=]{1,60}+)(?::=|[:=])(.*)");
  private static final Pattern JSON =
      Pattern.compile(
          "\"([^\"]{1,60})\"\\s*+:\\s*+(?:\\[([^\\[\\]]*+)]|(\"[^\"]*+\"|[-\\d.eE+]++))");
  private static final Pattern UNIT_WITHIN =
      Pattern.compile("(?i)\\S.*?[ ;_]units?[:=] ?([^\\s;,]+)");
  private static final Pattern RANGE = Pattern.compile("[-+±]?[\\d.,]+ ?([\\p{L}%°]\\S*)");
  private static final Pattern CHANNEL_COUNT = Pattern.compile("(?i)(\\d{1,4}) channels?\\W*");
  private static final List<String> NAME_KEYS =
      keys(
          "column columns columnnames channeltitle channelnames channellabels labels channels signals sensortype channel leads lead ableitung dérivation derivación derivazione derivação afleiding отведение 誘導 导联 導程 유도");
  private static final List<String> UNIT_KEYS =
      keys(
          "unitname units unit yunitlabel verticalunits einheit einheiten unité unités unidad unidade unità eenheid enhet enhed jednostka единица единицы 単位 单位 單位 단위");

  /**
   * The lists, most trusted first. One applies where it has as many items as there are channels.
   */
  final List<List<String>> names = new ArrayList<>();

  final List<List<String>> units = new ArrayList<>();

  private final RateParser quantities;
  private final List<Entry> entries = new ArrayList<>();
  private boolean listsChannels;

  /** A key and its values, from {@code source}, where they are written as {@code text}. */
  private record Entry(String source, String key, List<String> values, String text) {
    String plainKey() {
      return TableHeader.key(RateParser.plain(key));
    }
  }

  /** Reads {@code lines}, of which the one at index {@code header}, if any, names the columns. */
  HeaderMetadata(List<Line> lines, int header, char delimiter, RateParser quantities) {
    this.quantities = quantities;
    List<Row> rows = lines.stream().map(line -> cells(line, delimiter)).toList();
    for (int i = 0; i < lines.size(); i++) {
      Row row = rows.get(i);
      String source = "line " + row.line();
      String text = CellKinds.uncommented(lines.get(i).text());
      if (text.startsWith("{")) {
        addJson(source, text);
      } else if (i > 0 && isValuesOf(rows.get(i - 1), row)) {
        addPairs(rows.get(i - 1), row);
      } else if (i != header) {
        // The comma in 511,562 Hz is a decimal mark unless commas are the delimiter.
        entries.add(entry(source, row, delimiter == ',' ? String.join("\t", row.cells()) : text));
      }
      addChannelList(rows, i);
    }
    collectLists();
  }

  /** Reads the JSON file that BIDS puts beside a table. */
  HeaderMetadata(Path sidecar, RateParser quantities) {
    this.quantities = quantities;
    byte[] bytes = Bytes.all(sidecar, SignalLimits.HEADER_BYTES);
    addJson(String.valueOf(sidecar.getFileName()), Bytes.text(bytes, 0, bytes.length));
    collectLists();
  }

  /** Whether {@code row} is such as {@code Unit,µV}, in any language. */
  static boolean isUnitEntry(Row row) {
    String key = row.text(0);
    ChannelHeading heading = ChannelHeading.of(key);
    boolean voltage =
        ChannelHeading.symbol(row.text(1)).matches("[um]V")
            && !key.matches(".*\\d.*")
            && !ChannelHeading.isUnit(key)
            && !heading.mayBeTime()
            && !heading.mayBeCounter()
            && !heading.isIndex();
    return row.extent() == 2
        && (UNIT_KEYS.contains(TableHeader.key(RateParser.plain(key)))
            ? ChannelHeading.isUnit(row.text(1)) || row.text(1).equals("V")
            : voltage && row.line() > 2);
  }

  /** Whether {@code line} is an entry, and so no header for {@code width} columns. */
  static boolean isEntry(Line line, char delimiter, int width, RateParser quantities) {
    Row row = cells(line, delimiter);
    String first = row.text(0);
    Entry entry = entry("", row, "");
    boolean known = NAME_KEYS.contains(entry.plainKey()) || UNIT_KEYS.contains(entry.plainKey());
    boolean marked = KEYED.matcher(first).matches();
    return first.endsWith("=")
        || (first.endsWith(":") && row.extent() > 1)
        || (marked && (known || CellKinds.isComment(line.text())))
        || (known && entry.values().size() == width && row.extent() > width)
        || (known && isUnitEntry(row) && UNIT_KEYS.contains(entry.plainKey()))
        || (width == 1 && row.extent() == 2 && (isUnitEntry(row) || !CellKinds.isWord(row.text(1))))
        || !quantities.named(line.text()).isEmpty()
        || quantities.ofInterval(line.text()) > 0;
  }

  /** Whether the lines hold a count of channels, and a name and a unit for each. */
  boolean listsChannels() {
    return listsChannels;
  }

  /** The stated rates in order; several where channels differ or the file is in doubt. */
  List<StatedRate> rates() {
    Function<Entry, List<Double>> named =
        e ->
            RateParser.isRateName(e.key()) && e.text().indexOf('\t') > 0
                ? each(e, value -> quantities.named(e.key() + " " + value))
                : quantities.named(e.text());
    List<StatedRate> rates = find(named, StatedRate.Authority.FILE);
    // Rates under different names, such as sampling rate and original rate, are not one per
    // channel.
    if (entries.stream()
                .filter(e -> !named.apply(e).isEmpty())
                .map(Entry::plainKey)
                .distinct()
                .count()
            > 1
        && rates.stream().mapToDouble(StatedRate::hertz).distinct().count() > 1) {
      rates =
          find(
              e -> RateParser.isRateName(e.key()) ? named.apply(e) : List.of(),
              StatedRate.Authority.FILE);
      return rates.isEmpty() ? find(named, StatedRate.Authority.GUESS) : rates;
    }
    if (rates.isEmpty()) {
      rates =
          find(
              e ->
                  e.text().indexOf('\t') > 0 && !e.values().isEmpty()
                      ? each(e, value -> interval(e.key() + " " + value))
                      : interval(e.text()),
              StatedRate.Authority.FILE);
    }
    if (rates.isEmpty()) {
      rates = find(e -> quantities.frequencies(e.text()), StatedRate.Authority.GUESS);
    }
    return rates;
  }

  private List<Double> interval(String text) {
    return Stream.of(quantities.ofInterval(text)).filter(rate -> rate > 0).toList();
  }

  private static List<Double> each(Entry entry, Function<String, List<Double>> rates) {
    return entry.values().stream().flatMap(value -> rates.apply(value).stream()).toList();
  }

  private List<StatedRate> find(
      Function<Entry, List<Double>> rates, StatedRate.Authority authority) {
    return entries.stream()
        .flatMap(
            e -> rates.apply(e).stream().map(hertz -> new StatedRate(hertz, e.source(), authority)))
        .toList();
  }

  private static List<String> keys(String words) {
    return Stream.of(RateParser.plain(words).split(" ", -1)).map(TableHeader::key).toList();
  }

  /** Metadata may have another delimiter than the samples, which may have none. */
  private static Row cells(Line line, char delimiter) {
    Line bare = new Line(line.number(), CellKinds.uncommented(line.text()));
    int used =
        IntStream.of(delimiter, '\t', ',', ';')
            .filter(c -> c != Delimiters.SPACES && line.text().indexOf(c) >= 0)
            .findFirst()
            .orElse('\t');
    return bare.split((char) used);
  }

  private static Entry entry(String source, Row row, String text) {
    List<String> values = new ArrayList<>(row.cells().subList(1, Math.max(1, row.extent())));
    Matcher keyed = KEYED.matcher(row.text(0));
    if (keyed.matches() && !keyed.group(2).isBlank()) {
      values.add(0, keyed.group(2).strip());
    }
    return new Entry(source, keyed.matches() ? keyed.group(1).strip() : row.text(0), values, text);
  }

  private static boolean isValuesOf(Row keys, Row values) {
    return keys.extent() > 2
        && keys.extent() == values.extent()
        && CellKinds.words(keys) == keys.extent()
        && CellKinds.samples(values) > 0
        && CellKinds.words(values) > 1;
  }

  private void addPairs(Row keys, Row values) {
    for (int c = 0; c < keys.extent(); c++) {
      entries.add(
          new Entry(
              "line " + values.line(),
              keys.text(c),
              List.of(values.text(c)),
              keys.text(c) + ": " + values.text(c)));
    }
  }

  private void addJson(String source, String text) {
    for (Matcher pair = JSON.matcher(text); pair.find(); ) {
      List<String> values =
          new Line(
                  0,
                  (pair.group(2) == null ? pair.group(3) : pair.group(2)).replaceAll("\\s+", " "))
              .split(',')
              .cells();
      entries.add(
          new Entry(
              source, pair.group(1), values, pair.group(1) + "\t" + String.join("\t", values)));
    }
  }

  /** A line such as {@code 2 channels}, then two lines for each: its name and its unit. */
  private void addChannelList(List<Row> rows, int at) {
    Matcher stated = CHANNEL_COUNT.matcher(rows.get(at).text(0));
    int count = stated.matches() && !listsChannels ? Integer.parseInt(stated.group(1)) : 0;
    List<Row> below = rows.subList(at + 1, Math.min(rows.size(), at + 1 + 2 * count));
    if (count > 0
        && below.size() == 2 * count
        && below.get(below.size() - 1).line() - rows.get(at).line() == 2L * count) {
      List<String> texts =
          below.stream()
              .map(row -> String.join(", ", row.cells().subList(0, row.extent())))
              .toList();
      names.add(IntStream.range(0, count).mapToObj(c -> texts.get(2 * c)).toList());
      units.add(IntStream.range(0, count).mapToObj(c -> texts.get(2 * c + 1)).toList());
      listsChannels = true;
    }
  }

  private void collectLists() {
    Map<String, List<String>> values = new HashMap<>();
    List<String> within = new ArrayList<>();
    List<String> voltages = new ArrayList<>();
    for (Entry entry : entries) {
      values
          .computeIfAbsent(entry.plainKey(), key -> new ArrayList<>())
          .addAll(entry.values().isEmpty() ? List.of("") : entry.values());
      Matcher unit = UNIT_WITHIN.matcher(entry.text());
      if (unit.lookingAt() && !entry.plainKey().startsWith("time")) {
        within.add(unit.group(1));
      }
      if (entry.values().size() == 1
          && ChannelHeading.symbol(entry.values().get(0)).matches("[um]V")) {
        voltages.add(entry.values().get(0));
      }
    }
    // Several devices list their columns one by one, but not always from left to right.
    List<String> order = values.getOrDefault("position", List.of());
    if (order.equals(order.stream().sorted().toList())) {
      NAME_KEYS.forEach(key -> addList(names, values.getOrDefault(key, List.of())));
    }
    UNIT_KEYS.forEach(key -> addList(units, values.getOrDefault(key, List.of())));
    addList(
        units,
        values.getOrDefault("range", List.of()).stream()
            .map(RANGE::matcher)
            .map(range -> range.matches() ? range.group(1) : "")
            .toList());
    addList(units, within);
    addList(units, voltages);
  }

  /** Adds {@code items} as they are, without the empty ones, and as words if there is one. */
  private static void addList(List<List<String>> lists, List<String> items) {
    if (items.stream().anyMatch(CellKinds::isWord)) {
      lists.add(items);
      List<String> filled = items.stream().filter(item -> !item.isEmpty()).toList();
      if (filled.size() > 1) {
        lists.add(filled);
      }
      if (items.size() == 1) {
        lists.add(List.of(items.get(0).split("\\s+", -1)));
      }
    }
  }
}
