package org.biomil.data.internal.bags;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.ReadOptions;
import org.biomil.data.internal.table.NumberParser;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.table.TableHeader;

/** A table in which each row is a label and a whole series: the UCR archive's {@code .tsv}. */
final class SeriesTable {
  static final List<String> UCR_COLUMNS = List.of("label", ColumnNames.REST);

  private static final Pattern ARCHIVE_NAME = Pattern.compile("(?s).*_(TRAIN|TEST)(\\.\\w+)?");
  private static final Pattern TSV = Pattern.compile("(?is).*\\.tsv");
  private static final int SHORTEST = 10;

  private SeriesTable() {}

  /**
   * Whether {@code table} is laid out as the archive's are, and not as a recording or a bag table:
   * a first column of a few whole numbers, and series that run along the rows.
   */
  static boolean isUcr(Table table) {
    List<Row> rows = table.preview();
    boolean archive = ARCHIVE_NAME.matcher(table.file().toString()).matches();
    if (!hasUcrName(table.file())
        || table.width() <= SHORTEST
        || !rows.stream().allMatch(row -> isWhole(row.text(0)))
        || rows.stream().noneMatch(row -> NumberParser.isNumber(row.text(1)))
        || secondColumnNamesBags(rows)) {
      return false;
    }
    long classes = rows.stream().map(row -> row.text(0)).distinct().count();
    boolean fractions = rows.stream().anyMatch(row -> !isWhole(row.text(1)));
    boolean along =
        (classes > 1 && table.width() > rows.size())
            || roughness(rows, 0, 1) < roughness(rows, 1, 0);
    return archive || (fractions && along && 2 * classes <= rows.size());
  }

  /** Whether {@code file} is such a table. */
  static boolean isUcr(Path file) {
    if (!hasUcrName(file)) {
      return false;
    }
    try (Table table = Table.open(file)) {
      return isUcr(table);
    } catch (BadInputException noTable) {
      return false;
    }
  }

  private static boolean hasUcrName(Path file) {
    return ARCHIVE_NAME.matcher(file.toString()).matches()
        || TSV.matcher(file.toString()).matches();
  }

  /** Reads the rows by {@code columns}, in which {@code ...} stands for the samples. */
  static List<Bag> read(Table table, ColumnNames columns, ReadOptions options) {
    int width = table.width();
    int first = columns.listed().indexOf(ColumnNames.REST);
    int count = width - columns.listed().size() + 1;
    int label = columns.position("label", width);
    int subject = columns.position("subject", width);
    int id = columns.position("id", width);
    Row top = table.preview().get(0);
    boolean words =
        IntStream.range(first, first + count)
            .mapToObj(top::text)
            .noneMatch(cell -> NumberParser.isNumber(cell) || NumberParser.isMissing(cell));
    if (words || TableHeader.mentions(top, ColumnSynonyms.LABEL) || BagTable.countsColumns(top)) {
      table.next();
    }
    SeriesBags bags = new SeriesBags(table.file(), options);
    boolean last = first + count == width;
    for (Row row = table.next(); row != null; row = table.next()) {
      if (!last && row.size() < width) {
        throw table.error(row, "expected " + width + " cells, found " + row.size());
      }
      double[] samples = new double[Math.max(0, Math.min(count, row.size() - first))];
      for (int i = 0; i < samples.length; i++) {
        samples[i] = table.number(row, first + i);
      }
      bags.add(
          row.line(), row.text(id), row.text(label), row.text(subject), new double[][] {samples});
    }
    return bags.bags();
  }

  /** In a bag table without a header, the label is followed by the number of a bag. */
  private static boolean secondColumnNamesBags(List<Row> rows) {
    long runs =
        IntStream.range(1, rows.size())
            .filter(r -> !rows.get(r).text(1).equals(rows.get(r - 1).text(1)))
            .count();
    long names = rows.stream().map(row -> row.text(1)).distinct().count();
    long pairs = rows.stream().map(row -> row.text(0) + " " + row.text(1)).distinct().count();
    return rows.stream().allMatch(row -> isWhole(row.text(1)))
        && names < rows.size()
        && runs + 1 == names
        && pairs == names;
  }

  /** The mean change between cells that are {@code down} rows and {@code right} columns apart. */
  private static double roughness(List<Row> rows, int down, int right) {
    return IntStream.range(down, rows.size())
        .boxed()
        .flatMapToDouble(
            r ->
                IntStream.range(2, SHORTEST)
                    .mapToDouble(c -> value(rows.get(r), c) - value(rows.get(r - down), c - right)))
        .filter(Double::isFinite)
        .map(Math::abs)
        .average()
        .orElse(0);
  }

  private static double value(Row row, int column) {
    return NumberParser.EITHER.parse(row.text(column));
  }

  private static boolean isWhole(String cell) {
    double value = NumberParser.EITHER.parse(cell);
    return value == Math.rint(value);
  }
}
