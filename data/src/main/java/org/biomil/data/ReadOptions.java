package org.biomil.data;

import java.util.List;
import java.util.OptionalDouble;

/** What a file does not say about itself. Immutable. */
public final class ReadOptions {
  private static final ReadOptions NONE = new ReadOptions(Double.NaN, List.of());

  private final double rate;
  private final List<String> columns;

  private ReadOptions(double rate, List<String> columns) {
    this.rate = rate;
    this.columns = columns;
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
    return new ReadOptions(rate, columns);
  }

  /**
   * A copy that names the columns of a bag table without a header: {@code label,bag} for the
   * leading ones, or {@code bag,skip,...,label} for both ends.
   */
  public ReadOptions withColumns(List<String> columns) {
    return new ReadOptions(rate, List.copyOf(columns));
  }

  /** The rate for files that state none. */
  public OptionalDouble rate() {
    return Double.isNaN(rate) ? OptionalDouble.empty() : OptionalDouble.of(rate);
  }

  /** The roles of a headerless table's columns; empty if not given. */
  public List<String> columns() {
    return columns;
  }
}
