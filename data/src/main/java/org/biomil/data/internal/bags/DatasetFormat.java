package org.biomil.data.internal.bags;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.ReadOptions;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.RecordingFormats;
import org.biomil.data.internal.signals.SignalFormat;
import org.biomil.data.internal.signals.UnreadFormats;
import org.biomil.data.internal.table.NumberParser;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.table.TableHeader;
import org.biomil.data.internal.wfdb.Wfdb;

/** Recognises the files that hold data sets. */
public final class DatasetFormat {
  private static final List<String> UCI_COLUMNS = List.of("bag", "skip", "...", "label");

  private static final int ROWS_TRIED = 6;
  private static final int COLUMNS_TRIED = 100;

  private DatasetFormat() {}

  /** The bags of {@code file}, in its order. */
  public static List<Bag> read(Path file, ReadOptions options) {
    List<Bag> bags = readAnyKind(file, options);
    long anonymous = bags.stream().filter(bag -> bag.subject().isEmpty()).count();
    if (anonymous > 0 && anonymous < bags.size()) {
      Warnings.warn(
          "%s: %s of %s bags name no subject, so a split may part them from their subject's others"
              .formatted(file, anonymous, bags.size()));
    }
    return bags;
  }

  private static List<Bag> readAnyKind(Path file, ReadOptions options) {
    List<Bag> bags;
    if (Files.isDirectory(file)) {
      bags = ClassFolders.read(file, options);
    } else if (isMat(file)) {
      bags = new MatBags(file).read();
    } else if (Files.isRegularFile(file) && !isTable(file)) {
      if (!RecordingFormats.isOwn(file)) {
        UnreadFormats.refuse(file);
      }
      throw new BadInputException(
          file,
          "is a recording; expected a manifest that lists it, such as 'biomil windows' writes"
              + (RecordingFormats.of(file) == SignalFormat.HDF5
                  ? ". Bags in a MAT file must be saved with -v7"
                  : ""));
    } else if (ArffBags.recognises(file)) {
      bags = ArffBags.read(file, options.columns());
    } else if (TsFile.recognises(file)) {
      bags = TsFile.read(file, options);
    } else {
      return readTable(file, options);
    }
    return LabelSpellings.apply(file.toString(), bags, false);
  }

  /** Whether {@code file} holds a data set rather than a recording or a model. */
  public static boolean recognises(Path file, ReadOptions options) {
    if (!Files.isRegularFile(file)) {
      return Files.isDirectory(file) && Wfdb.headerOf(file).isEmpty();
    }
    if (!options.columns().isEmpty() || ArffBags.recognises(file) || TsFile.recognises(file)) {
      return true;
    }
    if (isMat(file)) {
      return MatBags.recognises(file);
    }
    if (!isTable(file)) {
      return false;
    }
    try (Table table = Table.open(file, DatasetFormat::isHeader)) {
      return isHeader(table.preview().get(0))
          || isUci(table)
          || SeriesTable.isUcr(table)
          || columnOfRecordings(table) >= 0;
    }
  }

  /** Refuses a file of labelled series, whose classes would otherwise be read as samples. */
  public static Path requireRecording(Path file) {
    if (Files.isRegularFile(file)
        && RecordingFormats.of(file) == SignalFormat.TABLE
        && (TsFile.recognises(file) || SeriesTable.isUcr(file))) {
      throw new BadInputException(
          file, "holds a labelled series on each line, not one recording; name it with --data");
    }
    return file;
  }

  /** Whether {@code file} is a table with a column that names recordings. */
  static boolean listsRecordings(Path file) {
    try (Table table = Table.open(file, DatasetFormat::isHeader)) {
      return columnOfRecordings(table) >= 0;
    } catch (BadInputException noTable) {
      return false;
    }
  }

  private static List<Bag> readTable(Path file, ReadOptions options) {
    ColumnNames given = new ColumnNames(options.columns());
    try (Table table = Table.open(file, row -> given.occurIn(row) || isHeader(row))) {
      List<String> columns =
          options.columns().isEmpty() ? evidentColumns(table) : options.columns();
      ColumnNames names = new ColumnNames(columns);
      Row first = table.preview().get(0);
      boolean ofBags = !names.has("file") && TableHeader.mentions(first, ColumnSynonyms.BAG);
      boolean byHeader = names.listed().isEmpty() && !names.has("bag");
      if (!ofBags
          && (names.has("file")
              || TableHeader.mentions(first, byHeader ? ColumnSynonyms.FILE : List.of("file")))) {
        return new ManifestReader(table, names, options).read();
      }
      if (!ofBags && byHeader) {
        throw unrecognised(table, first);
      }
      List<Bag> bags =
          !ofBags && !names.has("bag") && names.has(ColumnNames.REST)
              ? SeriesTable.read(table, names, options)
              : BagTable.read(table, columns);
      return LabelSpellings.apply(file.toString(), bags, table.suggestsDecimalCommas());
    }
  }

  /** The roles of the columns of a table without a header, where its content leaves no doubt. */
  private static List<String> evidentColumns(Table table) {
    Row first = table.preview().get(0);
    if (TableHeader.mentions(first, ColumnSynonyms.BAG)
        || TableHeader.mentions(first, ColumnSynonyms.FILE)) {
      return List.of();
    }
    if (isUci(table)) {
      return UCI_COLUMNS;
    }
    if (SeriesTable.isUcr(table)) {
      return SeriesTable.UCR_COLUMNS;
    }
    boolean listed =
        table.width() <= 2
            && columnOfRecordings(table) == 0
            && (new ListedFiles(table.file()).has(first.text(0))
                || first.text(0).matches("(?s).*\\d.*"));
    return listed ? List.of("file", "label").subList(0, table.width()) : List.of();
  }

  /** The first column in which most of the top rows name recordings, or -1. */
  private static int columnOfRecordings(Table table) {
    List<Row> rows = table.preview();
    List<Row> top = rows.subList(rows.size() > 1 ? 1 : 0, Math.min(rows.size(), ROWS_TRIED));
    ListedFiles files = new ListedFiles(table.file());
    for (int c = 0; c < Math.min(table.width(), COLUMNS_TRIED); c++) {
      int column = c;
      List<String> cells = top.stream().map(row -> row.text(column)).distinct().toList();
      // A number may name a WFDB record, or have a label beside it; otherwise it is a sample.
      boolean labelled =
          c == 0
              && table.width() == 2
              && top.stream().noneMatch(row -> NumberParser.isNumber(row.text(1)));
      long found =
          cells.stream()
              .filter(
                  cell ->
                      files.has(NumberParser.isNumber(cell) && !labelled ? cell + ".hea" : cell))
              .count();
      if (2 * found > cells.size()
          && (c == 0 || cells.stream().noneMatch(NumberParser::isNumber))) {
        return c;
      }
    }
    return -1;
  }

  /** A user's format that takes every CSV file for its own leaves manifests and bag tables be. */
  private static boolean isTable(Path file) {
    return SignalFormat.TABLE
        == (SignalFormat.hasTableExtension(file)
            ? RecordingFormats.builtIn(file)
            : RecordingFormats.of(file));
  }

  private static boolean isMat(Path file) {
    return RecordingFormats.of(file) == SignalFormat.MAT;
  }

  private static boolean isHeader(Row row) {
    return TableHeader.mentions(row, ColumnSynonyms.BAG)
        || (TableHeader.mentions(row, ColumnSynonyms.FILE)
            && row.cells().stream().noneMatch(NumberParser::isNumber));
  }

  /** Names of a bag and an instance, numbers, and a class that C4.5 closes with a full stop. */
  private static boolean isUci(Table table) {
    return table.width() > 3
        && table.preview().stream()
            .allMatch(
                row ->
                    !NumberParser.isNumber(row.text(0))
                        && !NumberParser.isNumber(row.text(1))
                        && row.text(table.width() - 1).matches("[-+]?\\d+\\."));
  }

  private static BadInputException unrecognised(Table table, Row first) {
    String found = Table.show(String.join(",", first.cells()));
    int column = columnOfRecordings(table);
    String advice;
    if (column < 0) {
      advice =
          "Name the columns of a table without such a header: --columns file,label for recordings,"
              + " --columns label,bag or --columns bag,skip,...,label for bags of features, or"
              + " --columns label,... for one series to a row";
    } else if (new ListedFiles(table.file()).has(first.text(column))) {
      advice = "Give its columns' roles in order, as in --columns file,label,subject,skip";
    } else {
      advice =
          "Name its columns, as in --columns file=%s,label=NAME,subject=NAME; they are %s"
              .formatted(first.text(column), first.cells().stream().limit(COLUMNS_TRIED).toList());
    }
    return table.error(
        first,
        "expected a header with a 'file' column (a manifest) or a 'bag' column (a bag table), found "
            + found
            + ". "
            + advice.replaceAll("\\p{Cc}", " "));
  }
}
