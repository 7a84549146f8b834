package org.biomil.training.internal.report.chart;

import java.util.List;
import java.util.stream.IntStream;

/** A place in a chart, in the units of its axes. */
public record Point(double x, double y) {
  /** Interrupts a line. */
  public static final Point GAP = new Point(Double.NaN, Double.NaN);

  /** The points at evenly spaced x. */
  public static List<Point> series(double first, double step, double[] y) {
    return IntStream.range(0, y.length).mapToObj(i -> new Point(first + i * step, y[i])).toList();
  }

  boolean isFinite() {
    return Double.isFinite(x) && Double.isFinite(y);
  }
}
