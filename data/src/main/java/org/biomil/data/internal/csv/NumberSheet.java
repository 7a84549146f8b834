package org.biomil.data.internal.csv;

import java.util.List;
import org.biomil.data.internal.signals.ChannelHeading;
import org.biomil.data.internal.signals.Series;
import org.biomil.data.internal.table.Table;

/**
 * The numbers of a table, whichever way they ran.
 *
 * @param emptyRows how many rows before or between samples held nothing and were skipped
 * @param leftOut the columns that hold no numbers
 */
record NumberSheet(List<Strand> strands, long emptyRows, List<String> leftOut) {
  /**
   * One column, or one row of a table whose channels lie in rows.
   *
   * @param place its position in the table, from 0
   * @param heading blank where the table has none
   * @param timeOfDay whether it holds clock times, which are kept as seconds
   * @param filled the number of values up to the last that is not missing
   */
  record Strand(int place, ChannelHeading heading, Series values, boolean timeOfDay, long filled) {
    Strand with(ChannelHeading other) {
      return new Strand(place, other, values, timeOfDay, filled);
    }

    /** What messages call it. */
    String label() {
      return heading.name().isEmpty() ? "column " + (place + 1) : Table.show(heading.name());
    }

    double at(long index) {
      return values.read(index, 1)[0];
    }
  }
}
