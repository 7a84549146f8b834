package org.biomil.data.internal.csv;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.ChannelHeading;
import org.biomil.data.internal.signals.StatedRate;
import org.biomil.data.internal.signals.TimeColumn;
import org.biomil.data.internal.table.Delimiters;
import org.biomil.data.internal.table.LeadingLines.Line;
import org.biomil.data.internal.table.NumberParser;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;

/**
 * The rows above the first sample: metadata, then a header, then rows that give each column a unit
 * or a rate. Any of them may be absent.
 */
final class Preamble {
  private static final int MAX_ROWS_BELOW_HEADER = 3;
  private static final double HIGHEST_BARE_RATE = 1e5;
  private static final Pattern DECORATION =
      Pattern.compile("(?i)[^\\p{L}\\d]*|\\W*(end.?of.?header|begin.?data)\\W*|\\[data]\\W*");
  private static final Pattern COUNT = Pattern.compile("(?i)\\d+ samples");
  private static final Pattern BRACKETED = Pattern.compile("(.{1,200}?) ?\\((.*)\\)");

  final FirstSampleRow top;
  final HeaderMetadata metadata;

  /** The file that holds the metadata, if the table does not. */
  final Optional<Path> sidecar;

  private final RateParser quantities;
  private final List<Row> rows;
  private final List<Row> belowHeader = new ArrayList<>();
  private final List<StatedRate> rates = new ArrayList<>();
  private int first;
  private int header = -1;
  private Row names;
  private List<String> groups = List.of();

  Preamble(FirstSampleRow top) {
    this.top = top;
    rows = top.rows;
    first = top.firstSample();
    boolean commas =
        top.typical.stream()
            .anyMatch(row -> top.numeric.stream().anyMatch(c -> row.text(c).contains(",")));
    quantities = new RateParser(commas ? ',' : '.');
    names = new Line(0, "").split(',');
    while (first > 0
        && first + 1 < rows.size()
        && rows.get(first).cells().stream().allMatch(cell -> cell.matches("-?"))) {
      first++;
    }
    findHeader();
    List<Line> lines = top.lines.subList(0, first);
    String name = String.valueOf(top.file.getFileName());
    sidecar =
        Optional.of(name)
            .filter(n -> first == 0 && n.endsWith(".tsv.gz"))
            .map(n -> top.file.resolveSibling(n.replace(".tsv.gz", ".json")))
            .filter(Files::isRegularFile);
    metadata =
        sidecar
            .map(json -> new HeaderMetadata(json, quantities))
            .orElseGet(
                () ->
                    new HeaderMetadata(
                        lines, named() > 1 ? header : -1, top.delimiter, quantities));
    rates.addAll(metadata.rates());
    readBareNumbers();
    groups = findGroups();
  }

  /** The line of the first sample. */
  long firstLine() {
    return rows.get(first).line();
  }

  /** The line of the last row above the samples, or 0. */
  long lastLine() {
    return first == 0 ? 0 : rows.get(first - 1).line();
  }

  boolean hasHeader() {
    return header >= 0;
  }

  /** How many columns have a name. */
  int named() {
    return names.extent();
  }

  /** How many cells the header and the rows below it have. */
  int width() {
    return belowHeader.stream().mapToInt(Row::extent).reduce(named(), Math::max);
  }

  /** The lines above the samples that are neither the header nor its units. */
  List<Line> skipped() {
    return IntStream.range(0, first)
        .filter(r -> r != header && !belowHeader.contains(rows.get(r)))
        .mapToObj(top.lines::get)
        .toList();
  }

  /** Whether {@code row} starts as a line of the metadata does, and so begins another block. */
  boolean isRepeatedBy(Row row) {
    return IntStream.range(0, first)
        .anyMatch(r -> r != header && rows.get(r).text(0).equals(row.text(0)));
  }

  /** The rates that the metadata states. */
  List<StatedRate> rates() {
    return rates;
  }

  /** The rate that stands in {@code column}, below the header. It may be negative, for none. */
  Optional<StatedRate> rate(int column) {
    return belowHeader.stream()
        .map(
            row ->
                new StatedRate(
                    quantities.ofCell(row.text(column)),
                    "line " + row.line(),
                    StatedRate.Authority.FILE))
        .filter(rate -> !Double.isNaN(rate.hertz()))
        .findFirst();
  }

  /** What the header and the units say of {@code column}. */
  ChannelHeading heading(int column) {
    ChannelHeading heading = ChannelHeading.of(names.text(column));
    Matcher bracketed = BRACKETED.matcher(heading.name());
    if (heading.unit().isEmpty() && rate(column).isPresent() && bracketed.matches()) {
      heading = new ChannelHeading(bracketed.group(1), bracketed.group(2));
    }
    String unit =
        belowHeader.stream()
            .map(row -> unit(row.text(column)))
            .filter(cell -> !cell.isEmpty() && !isQuantity(cell))
            .reduce((upper, lower) -> lower)
            .orElse(heading.unit());
    boolean grouped = column < groups.size() && !heading.mayBeTime();
    return new ChannelHeading(
        grouped ? (groups.get(column) + " " + heading.name()).strip() : heading.name(), unit);
  }

  private void findHeader() {
    int last = first - 1;
    while (last >= 0 && DECORATION.matcher(top.lines.get(last).text()).matches()) {
      last--;
    }
    int highest = last;
    while (highest > 0 && last - highest < MAX_ROWS_BELOW_HEADER && describesColumns(highest)) {
      highest--;
    }
    for (int r = Math.max(0, highest); r <= last && header < 0; r++) {
      header = isHeader(r) ? r : -1;
    }
    for (int r = last; r >= Math.max(0, last - MAX_ROWS_BELOW_HEADER) && header < 0; r--) {
      header = ChannelHeading.of(cellsOf(r).text(0)).isTime() && isHeader(r) ? r : -1;
    }
    if (header >= 0) {
      IntStream.rangeClosed(header + 1, last)
          .filter(this::describesColumns)
          .mapToObj(rows::get)
          .forEach(belowHeader::add);
      IntStream.rangeClosed(header + 1, last)
          .filter(r -> !describesColumns(r))
          .forEach(this::refuseIfMisfit);
    } else if (last >= 0) {
      refuseIfMisfit(last);
    } else if (first == 0 && isNumbered(rows.get(0))) {
      header = first++;
    }
    names = header < 0 ? names : cellsOf(header);
  }

  /** The cells of a row that may be the header, which NumPy writes as a comment. */
  private Row cellsOf(int r) {
    Line line = top.lines.get(r);
    boolean marked =
        line.text().matches("(?s)\"?(#|[%/]+ ).*")
            && !line.text()
                .startsWith("#" + top.delimiter + (top.delimiter == Delimiters.SPACES ? "\n" : ""));
    String text = marked ? CellKinds.uncommented(line.text()) : line.text();
    return new Line(
            line.number(),
            top.delimiter == Delimiters.SPACES ? text.replaceAll(" (?=[(\\[])", "") : text)
        .split(top.delimiter);
  }

  private boolean isEntry(int r) {
    int columns = Math.max(top.width(), top.typical.stream().mapToInt(Row::extent).min().orElse(0));
    return HeaderMetadata.isEntry(top.lines.get(r), top.delimiter, columns, quantities);
  }

  private boolean isHeader(int r) {
    Row row = cellsOf(r);
    ChannelHeading leading = ChannelHeading.of(row.text(0));
    boolean covers =
        top.delimiter == Delimiters.SPACES
            ? row.extent() == top.typical.get(0).extent()
                && (leading.isTime() || !CellKinds.isComment(top.lines.get(r).text()))
            : row.extent() >= top.width()
                || (row.size() >= top.width()
                    && row.filled() > 1
                    && row.extent() == top.width() - 1);
    boolean worded =
        CellKinds.samples(row) == 0
            || leading.isTime()
            || row.cells().stream()
                .filter(CellKinds::isSample)
                .allMatch(n -> n.matches("\\d{1,2}"));
    return covers
        && worded
        && CellKinds.words(row) > 0
        && row.cells().stream().noneMatch(ClockTimeParser::matches)
        && !isEntry(r);
  }

  /** Whether row {@code r} gives columns their units, rates or lengths. */
  private boolean describesColumns(int r) {
    Row row = rows.get(r);
    List<String> cells = IntStream.range(0, top.width()).mapToObj(c -> unit(row.text(c))).toList();
    long units =
        cells.stream().filter(cell -> ChannelHeading.isUnit(cell) || isQuantity(cell)).count();
    ChannelHeading leading = ChannelHeading.of(row.text(0));
    ChannelHeading above = ChannelHeading.of(rows.get(r - 1).text(0));
    boolean namesTime =
        units == 1
            && ChannelHeading.isUnit(cells.get(0))
            && top.width() > 1
            && (leading.isTime() || leading.isIndex())
            && !above.mayBeTime();
    boolean volts =
        Collections.frequency(cells, "V") > 1
            && cells.stream().allMatch(cell -> cell.isEmpty() || cell.equals("V"));
    return (units > 0 || volts) && !namesTime && !isEntry(r);
  }

  private boolean isQuantity(String cell) {
    return COUNT.matcher(cell).matches() || !Double.isNaN(quantities.ofCell(cell));
  }

  private static String unit(String cell) {
    String bare = ChannelHeading.unquoted(cell).replaceFirst("^[(\\[](.*)[)\\]]$", "$1");
    return NumberParser.isMissing(bare) ? "" : bare;
  }

  /** A last row that is nearly a header, or nearly a sample, is not skipped on a guess. */
  private void refuseIfMisfit(int r) {
    Row row = rows.get(r);
    if (isEntry(r) || CellKinds.isComment(row.text(0))) {
      return;
    }
    String problem = "";
    if (CellKinds.samples(row) >= CellKinds.words(row)
        && row.extent() == top.width()
        && (r == 0 || header >= 0 || isHeader(r - 1) || (r > 1 && describesColumns(r - 1)))) {
      int column =
          top.numeric.stream().filter(c -> CellKinds.isWord(row.text(c))).findFirst().orElse(0);
      problem =
          ", column " + (column + 1) + ": expected a number, found " + Table.show(row.text(column));
    } else if (CellKinds.samples(row) == 0
        && row.filled() > 1
        && (row.extent() == top.width() - 1 || ChannelHeading.of(row.text(0)).isTime())) {
      problem = ": expected a name for each of " + top.width() + " columns, found " + row.extent();
    }
    if (!problem.isEmpty()) {
      throw new BadInputException(
          top.file,
          "line " + row.line() + problem + "; --skip-rows " + row.line() + " ignores the line");
    }
  }

  /** The {@code 0,1,2} that pandas writes as a header. */
  private boolean isNumbered(Row row) {
    int skipped = row.text(0).isEmpty() ? 1 : 0;
    return row.extent() > 1
        && rows.size() > 1
        && IntStream.range(skipped, row.extent())
            .allMatch(c -> row.text(c).equals(Integer.toString(c - skipped)))
        && (skipped > 0 || hasFractionsBelow(0));
  }

  private boolean hasFractionsBelow(int r) {
    return rows.stream()
        .skip(r + 1L)
        .flatMap(row -> row.cells().stream())
        .anyMatch(cell -> cell.contains(".") || cell.contains(","));
  }

  /** Metadata that is only numbers is known by where it stands. */
  private void readBareNumbers() {
    Row row = rows.get(first);
    if (first + 2 < rows.size()
        && isUniform(row)
        && isUniform(rows.get(first + 1))
        && !ClockTimeParser.matches(rows.get(first + 2).text(0))) {
      // The time at which the recording starts, and then the rate.
      double rate = NumberParser.EITHER.parse(rows.get(first + 1).text(0));
      if ((ClockTimeParser.matches(row.text(0))
              || TimeColumn.isUnixTime(NumberParser.EITHER.parse(row.text(0))))
          && rate > 0
          && rate <= HIGHEST_BARE_RATE) {
        rates.add(
            new StatedRate(rate, "line " + rows.get(first + 1).line(), StatedRate.Authority.FILE));
        first += 2;
      }
    }
    if (metadata.listsChannels()
        && hasHeader()
        && first + 1 < rows.size()
        && row.cells().stream().allMatch(cell -> cell.matches("([1-9]\\d+)?"))
        && (row.text(0).isEmpty() || hasFractionsBelow(first))) {
      // The number of samples in each channel.
      if (row.cells().stream().filter(cell -> !cell.isEmpty()).distinct().count() > 1) {
        Warnings.warn(
            top.file
                + ": its channels differ in length, but are read at one rate; export them at one rate");
      }
      first++;
    }
    for (int r = 0; r < header && rates.isEmpty(); r++) {
      // A number alone above the header, which is surely the rate where frames are counted.
      if (rows.get(r).extent() == 1 && rows.get(r).text(0).matches("[1-9]\\d{0,4}(\\.\\d+)?")) {
        boolean counted =
            names.cells().stream().anyMatch(name -> ChannelHeading.of(name).isCounter());
        rates.add(
            new StatedRate(
                Double.parseDouble(rows.get(r).text(0)),
                "line " + rows.get(r).line(),
                counted ? StatedRate.Authority.FILE : StatedRate.Authority.GUESS));
      }
    }
  }

  private boolean isUniform(Row row) {
    return row.extent() == top.width()
        && row.cells().stream()
                .limit(row.extent())
                .map(
                    cell ->
                        NumberParser.isNumber(cell) ? NumberParser.EITHER.parse(cell) + "" : cell)
                .distinct()
                .count()
            == 1;
  }

  /** Where names repeat in a device's export, the row above that tells its sensors apart. */
  private List<String> findGroups() {
    int[] columns =
        IntStream.range(0, named())
            .filter(c -> !ChannelHeading.of(names.text(c)).mayBeTime())
            .toArray();
    if (header < 2
        || Arrays.stream(columns).mapToObj(names::text).distinct().count() == columns.length) {
      return List.of();
    }
    for (int r = header - 1; r >= Math.max(0, header - MAX_ROWS_BELOW_HEADER); r--) {
      List<String> filled = new ArrayList<>();
      for (int c = 0; c < named(); c++) {
        String cell = rows.get(r).text(c);
        filled.add(cell.isEmpty() && c > 0 ? filled.get(c - 1) : cell);
      }
      if (filled.stream().noneMatch(cell -> cell.contains(": ") || cell.endsWith(":"))
          && Arrays.stream(columns)
                  .mapToObj(c -> filled.get(c) + " " + names.text(c))
                  .distinct()
                  .count()
              == columns.length) {
        return filled;
      }
    }
    return List.of();
  }
}
