package org.biomil.data.internal.bags;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.Bag;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.TableHeader;

/** The columns that become a bag's {@link Bag#notes()}, and so never features. */
public final class NoteColumns {
  /** In a manifest, the muscle that was recorded. */
  public static final String MUSCLE = "muscle";

  /** A motor unit's number within its bag. */
  public static final String UNIT = "unit";

  /** The recording in which a motor unit was found. */
  public static final String RECORDING = "recording";

  /** A motor unit's firings, in seconds from the start of its recording. */
  public static final String FIRING_TIMES = "firing_times";

  /** A motor unit's typical potential, in microvolts. */
  public static final String TEMPLATE = "template_uv";

  /** What traces a row of a bag table to its motor unit. */
  public static final List<String> OF_MOTOR_UNITS =
      List.of(UNIT, RECORDING, FIRING_TIMES, TEMPLATE);

  static final NoteColumns NONE = new NoteColumns(Map.of());

  private final Map<String, Integer> columns;

  private NoteColumns(Map<String, Integer> columns) {
    this.columns = columns;
  }

  static NoteColumns ofManifest(TableHeader header) {
    int muscle = header.find(List.of(MUSCLE, "musclename", "muscleid"));
    return muscle < 0 ? NONE : new NoteColumns(Map.of(MUSCLE, muscle));
  }

  /** Only a table of motor units has notes: in any other, a "recording" may be a feature. */
  static NoteColumns ofBagTable(TableHeader header) {
    if (!TableHeader.mentions(
        header.row(), List.of(TableHeader.key(FIRING_TIMES), TableHeader.key(TEMPLATE)))) {
      return NONE;
    }
    Map<String, Integer> columns = new LinkedHashMap<>();
    OF_MOTOR_UNITS.forEach(name -> columns.put(name, header.find(List.of(TableHeader.key(name)))));
    columns.values().removeIf(column -> column < 0);
    return new NoteColumns(columns);
  }

  boolean contains(int column) {
    return columns.containsValue(column);
  }

  /** The notes of one row, by column name. */
  Map<String, List<String>> of(Row row) {
    Map<String, List<String>> notes = new LinkedHashMap<>();
    columns.forEach(
        (name, column) -> notes.put(name, List.of(ColumnSynonyms.stated(row.text(column)))));
    return notes;
  }
}
