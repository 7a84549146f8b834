package org.biomil.data.internal.emg;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Decomposition;
import org.biomil.data.Features;
import org.biomil.data.MotorUnitTrain;
import org.biomil.data.internal.bags.NoteColumns;
import org.biomil.data.internal.table.CsvWriter;

/**
 * The bag table of motor units. A row holds its unit's firing times and template, so that they stay
 * with it however the table is cut, joined or sorted.
 */
public final class UnitTable {
  private static final MathContext DIGITS = new MathContext(4);

  private UnitTable() {}

  /** The units of {@code recordings}, which join one bag and have at least one unit. */
  static Bag bag(List<Decomposition> recordings) {
    List<double[]> rows = new ArrayList<>();
    Map<String, List<String>> notes = new HashMap<>();
    List<String> names = List.of();
    for (Decomposition recording : recordings) {
      for (MotorUnitTrain train : recording.trains()) {
        names = List.copyOf(train.features().keySet());
        rows.add(
            train.features().values().stream()
                .mapToDouble(value -> new BigDecimal(value, DIGITS).doubleValue())
                .toArray());
        float[] template = train.template();
        // A cell that began with a minus sign would be a formula to a spreadsheet.
        DoubleStream microvolts =
            IntStream.range(0, template.length).mapToDouble(t -> t == 0 ? 0 : template[t]);
        Map.of(
                NoteColumns.UNIT, Integer.toString(rows.size()),
                NoteColumns.RECORDING, recording.source().segment().recording().name(),
                NoteColumns.FIRING_TIMES, cell(Arrays.stream(train.times()), 4),
                NoteColumns.TEMPLATE, cell(microvolts, 0))
            .forEach((name, cell) -> notes.computeIfAbsent(name, n -> new ArrayList<>()).add(cell));
      }
    }
    return Bag.of(recordings.get(0).bag(), new Features(names, rows.toArray(double[][]::new)))
        .withNotes(notes);
  }

  private static String cell(DoubleStream values, int decimals) {
    double scale = Math.pow(10, decimals);
    return values
        .mapToObj(value -> BigDecimal.valueOf(Math.round(value * scale), decimals).toPlainString())
        .collect(Collectors.joining(" "));
  }

  /** The numbers of a cell of firing times or of a template; none if it holds anything else. */
  public static double[] numbers(String cell) {
    try {
      double[] numbers =
          Arrays.stream(cell.strip().split(" +", -1)).mapToDouble(Double::parseDouble).toArray();
      return Arrays.stream(numbers).allMatch(Double::isFinite) ? numbers : new double[0];
    } catch (NumberFormatException edited) {
      return new double[0];
    }
  }

  /** Writes bags of motor units, atomically. */
  public static void write(Path file, List<Bag> bags) {
    List<String> header = new ArrayList<>(List.of("bag", "label", "subject"));
    header.addAll(bags.get(0).features().names());
    header.addAll(NoteColumns.OF_MOTOR_UNITS);
    CsvWriter.write(file, header, csv -> bags.forEach(bag -> writeRows(csv, bag)));
  }

  private static void writeRows(CsvWriter csv, Bag bag) {
    double[][] rows = bag.features().rows();
    for (int row = 0; row < rows.length; row++) {
      List<Object> cells =
          new ArrayList<>(List.of(bag.id(), bag.label().orElse(""), bag.subject().orElse("")));
      Arrays.stream(rows[row]).forEach(cells::add);
      for (String column : NoteColumns.OF_MOTOR_UNITS) {
        cells.add(bag.notes().getOrDefault(column, List.of()).get(row));
      }
      csv.row(cells.toArray());
    }
  }
}
