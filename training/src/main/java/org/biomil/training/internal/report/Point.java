package org.biomil.training.internal.report;

import java.util.List;
import java.util.stream.IntStream;

/** A place in a chart, in the units of its axes. */
record Point(double x, double y) {
  /** Interrupts a line. */
  static final Point GAP = new Point(Double.NaN, Double.NaN);

  /** The points at evenly spaced x. */
  static List<Point> series(double first, double step, double[] y) {
    return IntStream.range(0, y.length).mapToObj(i -> new Point(first + i * step, y[i])).toList();
  }

  boolean isFinite() {
    return Double.isFinite(x) && Double.isFinite(y);
  }
}
