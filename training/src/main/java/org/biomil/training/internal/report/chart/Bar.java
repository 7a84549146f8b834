package org.biomil.training.internal.report.chart;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A rectangle in a chart, in the units of its axes. */
public record Bar(double from, double to, double low, double high) {
  /** A bar that stands on zero. */
  public static Bar of(double from, double to, double height) {
    return new Bar(from, to, 0, height);
  }

  /** A bar as high as the chart. */
  public static Bar band(double from, double to) {
    return new Bar(from, to, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** How many of {@code values} fall into each of {@code bins} equal parts of an axis. */
  public static List<Bar> histogram(DoubleStream values, Axis axis, int bins, double weight) {
    int[] counts = new int[bins];
    values.filter(Double::isFinite).forEach(value -> counts[axis.bin(value, bins)]++);
    double width = axis.length() / bins;
    return IntStream.range(0, bins)
        .filter(b -> counts[b] > 0)
        .mapToObj(b -> of(axis.low() + b * width, axis.low() + (b + 1) * width, weight * counts[b]))
        .toList();
  }
}
