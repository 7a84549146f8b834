package org.biomil.data.internal.arrays;

import java.nio.file.Path;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.signals.Series;
import org.biomil.data.internal.signals.SignalLimits;

/** The size of a stored matrix of signals. Its longer side is time; in a square, rows are. */
record MatrixShape(long rows, long columns) {
  /** The matrix that is left of {@code sizes} without its dimensions of 1. */
  static MatrixShape of(Path file, String what, List<Long> sizes) {
    List<Long> kept = sizes.stream().filter(size -> size != 1).toList();
    if (kept.isEmpty() || kept.size() > 2 || kept.contains(0L)) {
      throw new BadInputException(
          file, "expected " + what + " to be samples by channels, found the shape " + sizes);
    }
    MatrixShape shape = new MatrixShape(kept.get(0), kept.size() == 2 ? kept.get(1) : 1);
    SignalLimits.channels(file, Math.min(shape.rows, shape.columns));
    SignalLimits.within(file, "samples", shape.samples(), 1, SignalLimits.SAMPLES);
    return shape;
  }

  /** The length of each channel. */
  long samples() {
    return Math.max(rows, columns);
  }

  /** The number of elements. */
  long size() {
    return rows * columns;
  }

  /** Splits the stored elements into channels. */
  List<Series> channels(Series all, boolean columnMajor) {
    int count = (int) Math.min(rows, columns);
    return (rows >= columns) == columnMajor ? all.consecutive(count) : all.interleaved(count);
  }
}
