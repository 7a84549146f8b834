package org.biomil.data.internal.csv;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.SampleGrid;
import org.biomil.data.internal.table.CsvWriter;

/** Writes a stretch of a recording as CSV, a block at a time. */
public final class SignalExport {
  private static final int BLOCK_VALUES = 1 << 18;

  private final SampleGrid grid;
  private final long first;
  private final long last;
  private long missing;

  /**
   * The rows from {@code start} up to {@code end} seconds, or to the end of a shorter recording.
   */
  public SignalExport(SampleGrid grid, double start, double end) {
    this.grid = grid;
    first = Math.round(start * grid.rate());
    last = Math.min(grid.rows(), Math.round(end * grid.rate()));
    if (!(start >= 0) || last <= first) {
      throw new BadInputException(
          "expected 0 <= start < end within the recording's "
              + grid.rows() / grid.rate()
              + " s, found "
              + start
              + " to "
              + (Double.isInfinite(end) ? "the end" : end));
    }
  }

  /** How many rows there are to write. */
  public long rows() {
    return last - first;
  }

  /** Writes the time and each channel. A missing physical value is an empty cell. */
  public void write(Path file, boolean digital, boolean units) {
    List<String> header = new ArrayList<>(List.of("time"));
    for (Channel channel : grid.channels()) {
      boolean stated = units && !digital && !channel.unit().isEmpty();
      header.add(stated ? channel.name() + " [" + channel.unit() + "]" : channel.name());
    }
    int step = BLOCK_VALUES / grid.channels().size();
    CsvWriter.write(
        file,
        header,
        csv -> {
          for (long at = first; at < last; at += step) {
            block(csv, at, grid.read(at, (int) Math.min(step, last - at), digital), digital);
          }
        });
    if (missing > 0) {
      Warnings.warn(file + ": " + missing + " cells are empty, for gaps and invalid samples");
    }
  }

  private void block(CsvWriter csv, long at, double[][] values, boolean digital) {
    Object[] cells = new Object[values.length + 1];
    for (int i = 0; i < values[0].length; i++) {
      cells[0] = (at + i) / grid.rate();
      for (int c = 0; c < values.length; c++) {
        missing += Double.isNaN(values[c][i]) ? 1 : 0;
        if (digital) {
          cells[c + 1] = (long) values[c][i];
        } else {
          cells[c + 1] = values[c][i];
        }
      }
      csv.row(cells);
    }
  }
}
