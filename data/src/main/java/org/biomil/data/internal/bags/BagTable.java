package org.biomil.data.internal.bags;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Features;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.table.CsvWriter;
import org.biomil.data.internal.table.NumberParser;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.table.TableHeader;
import org.jspecify.annotations.Nullable;

/** A table in which each row is an instance of a bag. */
public final class BagTable {

  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand )?totals?|sum|summe|gesamt|mean|average):?");

  private static final Pattern STARTS_AS_NUMBER = Pattern.compile("\\W{0,2}\\d.*");

  private BagTable() {}

  /** Writes bags of features atomically. Unnamed features are called f1, f2 and so on. */
  public static void write(Path file, List<Bag> bags) {
    Features first = bags.get(0).features();
    List<String> header = new ArrayList<>(List.of("bag", "label", "subject"));
    for (int f = 0; f < first.width(); f++) {
      header.add(first.names().isEmpty() ? "f" + (f + 1) : first.names().get(f));
    }
    CsvWriter.write(file, header, csv -> bags.forEach(bag -> writeRows(csv, bag)));
  }

  private static void writeRows(CsvWriter csv, Bag bag) {
    for (double[] row : bag.features().rows()) {
      List<Object> cells =
          new ArrayList<>(List.of(bag.id(), bag.label().orElse(""), bag.subject().orElse("")));
      Arrays.stream(row).forEach(cells::add);
      csv.row(cells.toArray());
    }
  }

  /** Reads a table whose header names the bag column, or whose {@code columns} are given. */
  static List<Bag> read(Table table, List<String> columns) {
    Row first = table.preview().get(0);
    ColumnNames names = new ColumnNames(columns);
    if (TableHeader.mentions(first, ColumnSynonyms.BAG) || names.areNamed()) {
      TableHeader header = new TableHeader(table);
      return withHeader(table, header, reconcile(table, header, names));
    }
    BagTableColumns roles = BagTableColumns.listed(columns, table.width());
    boolean hasHeader =
        TableHeader.mentions(first, ColumnSynonyms.LABEL)
            || Arrays.stream(roles.others()).allMatch(c -> isWord(first.text(c)))
            || countsColumns(first);
    return hasHeader
        ? withHeader(table, new TableHeader(table), roles)
        : rows(table, table::next, roles, roles.others(), NoteColumns.NONE).bags(List.of());
  }

  /** Listed roles can add a subject or skip columns, but cannot contradict a header. */
  private static BagTableColumns reconcile(Table table, TableHeader header, ColumnNames names) {
    BagTableColumns named = BagTableColumns.named(table, header, names);
    List<String> columns = names.listed();
    BagTableColumns listed =
        columns.isEmpty() ? named : BagTableColumns.listed(columns, table.width());
    if (listed.bag() == named.bag()
        && (named.label() < 0 || listed.label() == named.label())
        && (named.subject() < 0 || listed.subject() == named.subject())) {
      return listed;
    }
    Warnings.warn(table.file() + ": following its header, which differs from --columns");
    return named;
  }

  /** The header 0, 1, 2, ... that pandas writes for unnamed columns. */
  static boolean countsColumns(Row row) {
    return row.size() > 4
        && IntStream.range(0, row.size()).allMatch(c -> row.text(c).equals(Integer.toString(c)));
  }

  private static List<Bag> withHeader(Table table, TableHeader header, BagTableColumns roles) {
    skipUnits(table, roles);
    List<Row> preview = table.preview();
    Row top = header.row();
    NoteColumns notes = NoteColumns.ofBagTable(header);
    int[] features =
        Arrays.stream(roles.others())
            .filter(c -> !notes.contains(c) && isFeature(table, top, preview, c))
            .toArray();
    if (features.length == 0) {
      throw table.error(top, "expected columns of numeric features, found " + header.names());
    }
    Set<String> seen = new HashSet<>();
    for (int column : features) {
      if (!seen.add(top.text(column))) {
        throw table.unexpected(top, column, "a name that no other feature has");
      }
    }
    List<String> names = Arrays.stream(features).mapToObj(top::text).toList();
    return rows(table, header::next, roles, features, notes)
        .bags(countsColumns(top) ? List.of() : names);
  }

  /** A row below the header without a bag or a number gives units, which features do not need. */
  private static void skipUnits(Table table, BagTableColumns roles) {
    if (table.preview().stream()
        .limit(1)
        .anyMatch(
            row ->
                NumberParser.isMissing(row.text(roles.bag()))
                    && row.cells().stream().noneMatch(NumberParser::isNumber))) {
      table.next();
    }
  }

  private static boolean isFeature(Table table, Row top, List<Row> preview, int column) {
    String name = top.text(column);
    List<String> cells =
        preview.stream()
            .map(row -> row.text(column))
            .filter(c -> !NumberParser.isMissing(c))
            .toList();
    if (name.isEmpty() && cells.isEmpty()) {
      return false;
    }
    boolean text = !cells.isEmpty() && cells.stream().allMatch(BagTable::isWord);
    if (name.isEmpty() && column > 0 && !text) {
      throw table.unexpected(top, column, "a name for the values below");
    }
    boolean bookkeeping =
        (TableHeader.key(name).isEmpty() && column == 0) || ColumnSynonyms.isBookkeeping(name);
    if (text || bookkeeping) {
      Warnings.warn(
          "%s: column %s%s is not used as a feature, as it %s"
              .formatted(
                  table.file(),
                  column + 1,
                  name.isEmpty() ? "" : " (" + Table.show(name) + ")",
                  text ? "holds text" : "numbers or labels the instances"));
    }
    return !text && !bookkeeping;
  }

  private static boolean isWord(String cell) {
    return !NumberParser.isMissing(cell) && !STARTS_AS_NUMBER.matcher(cell).matches();
  }

  private static BagCollector rows(
      Table table,
      Supplier<@Nullable Row> next,
      BagTableColumns roles,
      int[] features,
      NoteColumns notes) {
    BagCollector bags = new BagCollector();
    Row lastOpening = null;
    for (Row row = next.get(); row != null; row = next.get()) {
      int known = bags.size();
      if (row.text(roles.bag()).isEmpty()) {
        throw table.unexpected(row, roles.bag(), "the name of a bag");
      }
      if (row.size() < table.width() && row.size() <= roles.label()) {
        throw table.error(row, "expected " + table.width() + " cells, found " + row.size());
      }
      double[] values = new double[features.length];
      for (int f = 0; f < values.length; f++) {
        values[f] = table.number(row, features[f]);
      }
      try {
        bags.add(row.text(roles.bag()), row.text(roles.label()), row.text(roles.subject()), values);
      } catch (BadInputException e) {
        throw table.error(row, String.valueOf(e.getMessage()));
      }
      bags.note(row.text(roles.bag()), notes.of(row));
      lastOpening = bags.size() > known ? row : null;
    }
    if (lastOpening != null && TOTAL.matcher(lastOpening.text(roles.bag())).matches()) {
      throw table.error(lastOpening, "looks like a row of totals; delete it, or rename the bag");
    }
    return bags;
  }
}
