package org.biomil.data.internal.csv;

import java.util.List;
import org.biomil.data.internal.signals.Heading;
import org.biomil.data.internal.signals.Series;
import org.biomil.data.internal.table.Row;

/**
 * The numbers of a table, whichever way they ran.
 *
 * @param headings one for each series; blank where the table has none
 * @param titles rows above the header that were as wide as the table
 * @param emptyRows how many rows before or between samples held nothing and were skipped
 */
record Sheet(List<Heading> headings, List<Series> series, List<Row> titles, long emptyRows) {
  /** Stands for clock times, which are held as seconds. */
  static final Heading CLOCK = new Heading("time", "s");
}
