package org.biomil.data.internal.csv;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.biomil.data.internal.csv.NumberSheet.Strand;
import org.biomil.data.internal.signals.ChannelHeading;
import org.biomil.data.internal.signals.DecodedFile;
import org.biomil.data.internal.signals.NumberType;
import org.biomil.data.internal.signals.Series;
import org.biomil.data.internal.signals.SignalLimits;
import org.biomil.data.internal.table.NumberParser;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;

/** A table with one row per channel, each after an optional name. */
final class RowLayout {
  /** More columns than any montage has channels. */
  private static final int SURELY_SAMPLES = 1024;

  /** Fewer rows than this are the whole table, since its preview is longer. */
  private static final int FEW_ROWS = 150;

  private final Path file;
  private final FirstSampleRow top;
  private final long firstLine;
  private final int nameColumns;
  private final Set<Integer> clocks = new HashSet<>();
  private List<ChannelHeading> headings = List.of();

  private RowLayout(Table table, Preamble preamble) {
    top = preamble.top;
    firstLine = preamble.firstLine();
    file = table.file();
    nameColumns = isNamed(table.preview()) ? 1 : 0;
  }

  /** Whether {@code table} has no header of words, and is wider than it is long. */
  static boolean fits(Table table) {
    List<Row> rows = table.preview();
    boolean wide =
        table.width() > SURELY_SAMPLES
            || (table.width() > rows.size() + 1 && rows.size() < FEW_ROWS);
    Row first = rows.get(0);
    return wide
        && 2 * first.cells().stream().filter(CellKinds::isWord).count() < table.width()
        && (isNamed(rows) || !ChannelHeading.of(first.text(0)).isTime())
        && !(rows.size() > 1 && ClockTimeParser.matches(rows.get(1).text(0)));
  }

  static NumberSheet read(Table table, Preamble preamble) {
    RowLayout layout = new RowLayout(table, preamble);
    DecodedFile spill = new DecodedFile(layout.file, layout::parse);
    long count = spill.size() / Double.BYTES;
    Series all = new Series(spill, NumberType.FLOAT64, ByteOrder.BIG_ENDIAN, 0, 1, count);
    List<Strand> strands = new ArrayList<>();
    for (Series row : all.consecutive(layout.headings.size())) {
      int place = strands.size();
      strands.add(
          new Strand(
              place, layout.headings.get(place), row, layout.clocks.contains(place), row.length()));
    }
    return new NumberSheet(strands, 0, List.of());
  }

  private static boolean isNamed(List<Row> rows) {
    return rows.stream().noneMatch(row -> NumberParser.isNumber(row.text(0)))
        && rows.stream().anyMatch(row -> CellKinds.isWord(row.text(0)));
  }

  private void parse(OutputStream out) throws IOException {
    List<ChannelHeading> found = new ArrayList<>();
    try (Table table = Table.openAt(file, firstLine, top.delimiter)) {
      for (Row row = table.next(); row != null; row = table.next()) {
        boolean clocked = ClockTimeParser.matches(row.text(nameColumns));
        // Such a word heads the names of the channels, and the rest of its row numbers the samples.
        boolean named = nameColumns > 0 && !row.text(0).matches("(?i)(channel|lead|signal|name)s?");
        if (clocked) {
          clocks.add(found.size());
        }
        found.add(ChannelHeading.of(named ? row.text(0) : ""));
        SignalLimits.channels(file, found.size());
        ClockTimeParser clock = new ClockTimeParser();
        ByteBuffer values = ByteBuffer.allocate((table.width() - nameColumns) * Double.BYTES);
        for (int c = nameColumns; c < table.width(); c++) {
          values.putDouble(clocked ? clock.seconds(row.text(c)) : table.number(row, c));
        }
        out.write(values.array());
      }
    }
    headings = found;
  }
}
