package org.biomil.data.internal.bags;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.ReadOptions;
import org.biomil.data.internal.Warnings;
import org.biomil.data.internal.signals.SignalFormat;
import org.biomil.data.internal.table.Header;
import org.biomil.data.internal.table.Numbers;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;

/** Recognises the files that hold data sets. */
public final class DatasetFormat {
  private static final List<String> UCI_COLUMNS = List.of("bag", "skip", "...", "label");

  private DatasetFormat() {}

  /** The bags of {@code file}, in its order. */
  public static List<Bag> read(Path file, ReadOptions options) {
    List<Bag> bags = LabelSpellings.unify(readAsWritten(file, options));
    long anonymous = bags.stream().filter(bag -> bag.subject().isEmpty()).count();
    if (anonymous > 0 && anonymous < bags.size()) {
      Warnings.warn(
          "%s: %s of %s bags name no subject, so a split may part them from their subject's others"
              .formatted(file, anonymous, bags.size()));
    }
    return bags;
  }

  private static List<Bag> readAsWritten(Path file, ReadOptions options) {
    if (isMat(file)) {
      return new MatBags(file).read();
    }
    if (Files.isRegularFile(file) && SignalFormat.of(file) != SignalFormat.TABLE) {
      throw new BadInputException(
          file,
          "is a recording; expected a manifest that lists it, such as 'biomil windows' writes");
    }
    return ArffBags.recognises(file)
        ? ArffBags.read(file, options.columns())
        : readTable(file, options);
  }

  /** Whether {@code file} holds a data set rather than a recording or a model. */
  public static boolean recognises(Path file, ReadOptions options) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    if (!options.columns().isEmpty() || ArffBags.recognises(file)) {
      return true;
    }
    if (isMat(file)) {
      return MatBags.recognises(file);
    }
    if (SignalFormat.of(file) != SignalFormat.TABLE) {
      return false;
    }
    try (Table table = Table.open(file, DatasetFormat::isHeader)) {
      return isHeader(table.preview().get(0)) || isUci(table);
    }
  }

  private static List<Bag> readTable(Path file, ReadOptions options) {
    try (Table table = Table.open(file, DatasetFormat::isHeader)) {
      Row first = table.preview().get(0);
      if (Header.mentions(first, Columns.BAG)) {
        return BagTable.read(table, options.columns());
      }
      if (Header.mentions(first, options.columns().isEmpty() ? Columns.FILE : List.of("file"))) {
        return new ManifestReader(table, options).read();
      }
      if (!options.columns().isEmpty()) {
        return BagTable.read(table, options.columns());
      }
      if (isUci(table)) {
        return BagTable.read(table, UCI_COLUMNS);
      }
      throw unrecognised(table, first);
    }
  }

  private static boolean isMat(Path file) {
    return SignalFormat.of(file) == SignalFormat.MAT;
  }

  private static boolean isHeader(Row row) {
    return Header.mentions(row, Columns.BAG)
        || (Header.mentions(row, Columns.FILE)
            && row.cells().stream().noneMatch(Numbers::isNumber));
  }

  /** Names of a bag and an instance, numbers, and a class that C4.5 closes with a full stop. */
  private static boolean isUci(Table table) {
    return table.width() > 3
        && table.preview().stream()
            .allMatch(
                row ->
                    !Numbers.isNumber(row.text(0))
                        && !Numbers.isNumber(row.text(1))
                        && row.text(table.width() - 1).matches("[-+]?\\d+\\."));
  }

  private static BadInputException unrecognised(Table table, Row first) {
    String found = Table.show(String.join(",", first.cells()));
    return table.error(
        first,
        "expected a header with a 'file' column (a manifest) or a 'bag' column (a bag table), found "
            + found
            + ". For a bag table without such a header, name its columns, as in"
            + " --columns label,bag or --columns bag,skip,...,label");
  }
}
