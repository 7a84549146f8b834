package org.biomil.training.internal.report.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.biomil.training.internal.report.Shortlist;

/** SVG path data on a square grid. Its length is bounded, however many points there are. */
public record SvgPath(Axis x, Axis y) {
  static final int GRID = 2000;

  private static final int COLUMNS = 1000;
  private static final int MOST_DOTS = 3000;

  /** A point between two gaps, which needs a short stroke to be seen. */
  private static final Pattern LONE_POINT = Pattern.compile("M\\d+ \\d+(?=M|$)");

  /** A line through points in order of x. Those in one column leave their extremes. */
  public String line(List<Point> points) {
    StringBuilder path = new StringBuilder();
    List<Point> column = new ArrayList<>();
    boolean joined = false;
    boolean gap = false;
    for (Point point : points) {
      if (!point.isFinite()) {
        gap = true;
        continue;
      }
      if (!column.isEmpty() && x.bin(point.x(), COLUMNS) != x.bin(column.get(0).x(), COLUMNS)) {
        appendColumn(column, joined, path);
        column.clear();
        joined = !gap;
      }
      gap = false;
      column.add(point);
    }
    appendColumn(column, joined, path);
    return LONE_POINT.matcher(path).replaceAll("$0h8");
  }

  private void appendColumn(List<Point> column, boolean joined, StringBuilder path) {
    if (column.isEmpty()) {
      return;
    }
    int lowest = 0;
    int highest = 0;
    for (int i = 1; i < column.size(); i++) {
      lowest = column.get(i).y() < column.get(lowest).y() ? i : lowest;
      highest = column.get(i).y() > column.get(highest).y() ? i : highest;
    }
    path.append(joined ? " " : "M").append(place(column.get(0)));
    IntStream.of(lowest, highest, column.size() - 1)
        .filter(i -> i > 0)
        .sorted()
        .distinct()
        .forEach(i -> path.append(' ').append(place(column.get(i))));
  }

  /** Strokes too short to see, one for each of an even sample of the points. */
  List<String> dots(List<Point> points) {
    return Shortlist.evenly(points.stream().filter(Point::isFinite).toList(), MOST_DOTS).stream()
        .map(point -> "M" + place(point) + "h.1")
        .toList();
  }

  /** Rectangles; of those that start in one column, the first and any that reach further. */
  String bars(List<Bar> bars) {
    Map<Integer, Bar> byColumn = new TreeMap<>();
    for (Bar bar : bars) {
      if (!Double.isNaN(bar.low()) && !Double.isNaN(bar.high())) {
        byColumn.merge(x.bin(bar.from(), COLUMNS), bar, SvgPath::union);
      }
    }
    return byColumn.values().stream()
        .map(
            bar ->
                "M"
                    + place(new Point(bar.from(), bar.low()))
                    + "V"
                    + down(bar.high())
                    + "H"
                    + across(bar.to())
                    + "V"
                    + down(bar.low())
                    + "z")
        .collect(Collectors.joining());
  }

  /** Upright lines from {@code low} to {@code high}; of those in one place, one. */
  String strokes(double[] at, double low, double high) {
    return Arrays.stream(at)
        .mapToLong(this::across)
        .distinct()
        .mapToObj(across -> "M" + across + " " + down(low) + "V" + down(high))
        .collect(Collectors.joining());
  }

  private static Bar union(Bar a, Bar b) {
    return new Bar(
        Math.min(a.from(), b.from()),
        Math.max(a.to(), b.to()),
        Math.min(a.low(), b.low()),
        Math.max(a.high(), b.high()));
  }

  private String place(Point point) {
    return across(point.x()) + " " + down(point.y());
  }

  private long across(double value) {
    return Math.round(GRID * x.share(value));
  }

  private long down(double value) {
    return Math.round(GRID * (1 - y.share(value)));
  }
}
