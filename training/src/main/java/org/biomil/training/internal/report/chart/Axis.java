package org.biomil.training.internal.report.chart;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.biomil.data.Span;
import org.biomil.training.internal.report.html.Formatting;

/**
 * A linear scale with its ticks.
 *
 * @param title what it measures, with the unit
 */
public record Axis(String title, double low, double high, List<Tick> ticks) {
  private static final int STEPS = 5;

  /** A labelled value. */
  public record Tick(double value, String label) {}

  /** From {@code low} to {@code high}, with round ticks. */
  public static Axis between(String title, double low, double high) {
    return between(title, low, high, STEPS);
  }

  private static Axis between(String title, double low, double high, int steps) {
    if (!Double.isFinite(high - low) || high < low) {
      return between(title, 0, 1, steps);
    }
    if (high - low <= Math.max(1e-300, 1e-9 * Math.abs(low))) {
      double room = Math.abs(low) < 1e-200 ? 1 : Math.abs(low) / 10;
      return between(title, low - room, high + room, steps);
    }
    double step = step((high - low) / steps);
    List<Tick> ticks = new ArrayList<>();
    for (long k = (long) Math.ceil(low / step - 1e-9); k * step <= high + 1e-9 * step; k++) {
      ticks.add(new Tick(k * step, Formatting.digits(k * step, 11)));
    }
    return new Axis(title, low, high, ticks);
  }

  /** Holds the finite ones of {@code values}, with a margin. */
  public static Axis around(String title, DoubleStream values) {
    DoubleSummaryStatistics all = values.filter(Double::isFinite).summaryStatistics();
    double margin = (all.getMax() - all.getMin()) / 25;
    return between(title, all.getMin() - margin, all.getMax() + margin);
  }

  /** From zero to just past the greatest of {@code values}. */
  public static Axis fromZero(String title, DoubleStream values) {
    double top = values.filter(Double::isFinite).max().orElse(0);
    return between(title, 0, top > 0 ? 1.05 * top : 1);
  }

  /** From 0 to 1. */
  public static Axis unit(String title) {
    return between(title, 0, 1);
  }

  /** For the numbers 1 to {@code count}. */
  public static Axis numbers(String title, int count) {
    return between(title, 0.5, count + 0.5).whole();
  }

  /** For {@code names} at 0, 1 and so on. */
  public static Axis categories(String title, List<String> names) {
    int room = Math.max(4, 44 / names.size());
    List<Tick> ticks =
        IntStream.range(0, names.size())
            .mapToObj(i -> new Tick(i, Formatting.clip(names.get(i), room)))
            .toList();
    return new Axis(title, -0.5, names.size() - 0.5, ticks);
  }

  /** For values in seconds, labelled in the unit that suits the length of {@code span}. */
  public static Axis time(Span span) {
    double unit = span.duration() <= 180 ? 1 : span.duration() <= 3 * 3600 ? 60 : 3600;
    String name = unit == 1 ? "s" : unit == 60 ? "min" : "h";
    Axis scaled =
        between("time in the recording (" + name + ")", span.start() / unit, span.end() / unit);
    return new Axis(
        scaled.title,
        scaled.low * unit,
        scaled.high * unit,
        scaled.ticks.stream().map(tick -> new Tick(tick.value * unit, tick.label)).toList());
  }

  /** With fewer ticks, for a low chart. */
  public Axis sparse() {
    Axis fewer = between(title, low, high, 3);
    return fewer.ticks.size() < 2 ? between(title, low, high, 4) : fewer;
  }

  /** With ticks at whole numbers only. */
  public Axis whole() {
    return withTicks(
        ticks.stream().filter(t -> Math.abs(t.value - Math.rint(t.value)) < 1e-9).toList());
  }

  /** With the ticks of shares written as percentages. */
  public Axis percent() {
    return withTicks(
        ticks.stream()
            .map(t -> new Tick(t.value, Formatting.digits(100 * t.value, 6) + "%"))
            .toList());
  }

  /** The same scale with other ticks. */
  public Axis withTicks(List<Tick> others) {
    return new Axis(title, low, high, others);
  }

  /** The span of the scale, in its own units. */
  public double length() {
    return high - low;
  }

  /** Where {@code value} lies, from 0 to 1; what is off the axis lands on its end. */
  double share(double value) {
    return Math.max(0, Math.min(1, (value - low) / length()));
  }

  /** Which of {@code bins} equal parts holds {@code value}. */
  public int bin(double value, int bins) {
    return Math.min(bins - 1, (int) (share(value) * bins));
  }

  /** The number nearest to {@code rough} that is 1, 2 or 5 times a power of ten. */
  private static double step(double rough) {
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    double lead = rough / power;
    return power * (lead < 1.3 ? 1 : lead < 2.7 ? 2 : lead < 6.5 ? 5 : 10);
  }
}
