package org.biomil.data;

import java.io.Serializable;
import java.util.List;
import java.util.OptionalDouble;

/** What a file does not say about itself. Immutable. */
public final class ReadOptions implements Serializable {
  private static final long serialVersionUID = 1;
  private static final ReadOptions NONE = new ReadOptions(Double.NaN, List.of(), 0, "");

  private final double rate;
  private final List<String> columns;
  private final int skipRows;
  private final String timeColumn;

  private ReadOptions(double rate, List<String> columns, int skipRows, String timeColumn) {
    this.rate = rate;
    this.columns = columns;
    this.skipRows = skipRows;
    this.timeColumn = timeColumn;
  }

  /** Everything is taken from the file. */
  public static ReadOptions none() {
    return NONE;
  }

  /** A copy that gives this sampling rate, in Hz, to files that state none. */
  public ReadOptions withRate(double rate) {
    if (!(rate > 0) || Double.isInfinite(rate)) {
      throw new BadInputException("expected a sampling rate above 0 Hz, found " + rate);
    }
    return new ReadOptions(rate, columns, skipRows, timeColumn);
  }

  /**
   * A copy that names the columns of a bag table without a header: {@code label,bag} for the
   * leading ones, or {@code bag,skip,...,label} for both ends.
   */
  public ReadOptions withColumns(List<String> columns) {
    return new ReadOptions(rate, List.copyOf(columns), skipRows, timeColumn);
  }

  /** A copy that ignores this many lines, empty ones included, atop each table of signals. */
  public ReadOptions withSkipRows(int lines) {
    if (lines < 0) {
      throw new BadInputException("expected 0 or more rows to skip, found " + lines);
    }
    return new ReadOptions(rate, columns, lines, timeColumn);
  }

  /**
   * A copy that says where a recording keeps its times: the name of a column or variable, a
   * column's number from 1, or {@code none}. A unit may follow, as in {@code clock (ms)}.
   */
  public ReadOptions withTimeColumn(String column) {
    return new ReadOptions(rate, columns, skipRows, column.strip());
  }

  /** How many lines to ignore at the top of a table of signals. */
  public int skipRows() {
    return skipRows;
  }

  /** The column of times; empty if it is to be recognised. */
  public String timeColumn() {
    return timeColumn;
  }

  /** The rate in Hz for files that state none; absent if not given. */
  public OptionalDouble rate() {
    return Double.isNaN(rate) ? OptionalDouble.empty() : OptionalDouble.of(rate);
  }

  /** The roles of a headerless table's columns; empty if not given. */
  public List<String> columns() {
    return columns;
  }
}
