package org.biomil.training.internal.report.chart;

import static org.biomil.training.internal.report.html.Html.attr;
import static org.biomil.training.internal.report.html.Html.tag;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.training.internal.report.html.Html;

/**
 * An inline SVG chart that fills any width. Shapes lie on a grid that is stretched, while text and
 * markers are placed by percentage, so they keep their size on a phone. The first argument of each
 * mark is its name in the legend, or empty for none.
 */
public final class Chart {
  private static final int HEIGHT = 250;
  private static final int FEW_DOTS = 150;
  private static final String TRIANGLE = "M-5-4H5L0 5z";
  private static final String RING = "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0";

  private final Axis x;
  private final Axis y;
  private final SvgPath outline;
  private final List<Html> shapes = new ArrayList<>();
  private final List<Html> markers = new ArrayList<>();
  private final Map<String, Html> legend = new LinkedHashMap<>();
  private int height = HEIGHT;

  /** An empty chart. */
  public Chart(Axis x, Axis y) {
    this.x = x;
    this.y = y;
    outline = new SvgPath(x, y);
  }

  /** Sets the height of the plot. */
  public Chart height(int pixels) {
    height = pixels;
    return this;
  }

  /** Adds a line through {@code points}. */
  public Chart line(String name, MarkStyle ink, List<Point> points) {
    return add(name, outline.line(points), ink.line(), "M-11 0H11");
  }

  /** A line across the chart at {@code value}. */
  public Chart level(String name, MarkStyle ink, double value) {
    return line(name, ink, List.of(new Point(x.low(), value), new Point(x.high(), value)));
  }

  /** A line up the chart at {@code value}. */
  public Chart upright(String name, MarkStyle ink, double value) {
    return line(name, ink, List.of(new Point(value, y.low()), new Point(value, y.high())));
  }

  /** The line on which y equals x. */
  public Chart diagonal(String name) {
    double low = Math.max(x.low(), y.low());
    double high = Math.min(x.high(), y.high());
    return line(name, MarkStyle.GUIDE, List.of(new Point(low, low), new Point(high, high)));
  }

  /** Dots, which are smaller and translucent when there are many. */
  public Chart dots(String name, MarkStyle ink, List<Point> points) {
    List<String> dots = outline.dots(points);
    boolean few = dots.size() <= FEW_DOTS;
    // Dots in one path would not darken where they overlap.
    shapes.add(
        tag(
            "g",
            few ? ink.dots(7, 0.85) : ink.dots(5, 0.4),
            dots.stream().map(dot -> tag("path", attr("d", dot))).toList()));
    return dots.isEmpty() ? this : key(name, ink.dots(8, 1), "M0 0h.1");
  }

  /** Adds a series of bars. */
  public Chart bars(String name, MarkStyle ink, List<Bar> bars) {
    return add(
        name,
        outline.bars(bars),
        List.of(ink.area(0.55), attr("stroke", ink.colour())),
        "M-6-5H6V5H-6z");
  }

  /** Short upright lines, as in a raster of firings. */
  public Chart strokes(MarkStyle ink, double[] at, double low, double high) {
    return add("", outline.strokes(at, low, high), ink.line(), "");
  }

  /** Pale areas, to draw before whatever lies on them. */
  public Chart shade(String name, MarkStyle ink, List<Bar> bars) {
    return add(name, outline.bars(bars), ink.area(0.2), "M-6-5H6V5H-6z");
  }

  /** A triangle at the top, with {@code text} beside it. */
  public Chart flag(String name, double at, String text) {
    // On a phone, a letter takes up to a twenty-fifth of the width.
    boolean left = x.share(at) + (text.length() + 1) / 25.0 > 1;
    Html label =
        tag(
            "text.flag",
            attr("x", left ? -8 : 8),
            attr("y", 4),
            attr("text-anchor", left ? "end" : "start"),
            text);
    return marker(
        name, at, 0, MarkStyle.ORANGE.area(1), TRIANGLE, text.isEmpty() ? Html.NONE : label);
  }

  /** A ring at the bottom. */
  public Chart ring(String name, double at) {
    return marker(
        name,
        at,
        1,
        List.of(
            attr("fill", "#fff"), attr("stroke", MarkStyle.BLUE.colour()), attr("stroke-width", 2)),
        RING,
        Html.NONE);
  }

  private Chart marker(
      String name, double at, double down, List<?> style, String path, Html label) {
    markers.add(
        tag(
            "svg",
            attr("x", percent(x.share(at))),
            attr("y", percent(down)),
            tag("path", style, attr("d", path)),
            label));
    return key(name, style, path);
  }

  private Chart add(String name, String path, List<?> style, String sample) {
    if (path.isEmpty()) {
      return this;
    }
    shapes.add(tag("path", style, attr("d", path)));
    return key(name, style, sample);
  }

  private Chart key(String name, List<?> style, String sample) {
    if (!name.isEmpty()) {
      Html symbol = tag("path", style, attr("d", sample));
      legend.putIfAbsent(
          name,
          tag(
              "li",
              tag(
                  "svg",
                  attr("width", 22),
                  attr("height", 10),
                  attr("viewBox", "-11 -5 22 10"),
                  symbol),
              name));
    }
    return this;
  }

  /** The chart with its axes and legend. */
  public Html html() {
    return stack(List.of(this));
  }

  /** Charts over one x axis, from the top down, with one legend. */
  public static Html stack(List<Chart> charts) {
    Chart last = charts.get(charts.size() - 1);
    Map<String, Html> keys = new LinkedHashMap<>();
    charts.forEach(chart -> keys.putAll(chart.legend));
    return Html.join(
        charts.stream().map(chart -> chart.plot(chart == last)).toList(),
        tag("p.axis.x", last.x.title()),
        keys.isEmpty() ? Html.NONE : tag("ul.legend", keys.values()));
  }

  private Html plot(boolean labelsX) {
    Html stretched =
        tag(
            "svg",
            attr("viewBox", "0 0 " + SvgPath.GRID + " " + SvgPath.GRID),
            attr("preserveAspectRatio", "none"),
            shapes);
    Html svg =
        tag(
            "svg",
            attr("height", height),
            attr("role", "img"),
            attr("aria-label", y.title() + " against " + x.title()),
            grid(labelsX),
            stretched,
            markers);
    return Html.join(tag("p.axis", y.title()), tag("div.plot", svg));
  }

  private List<Html> grid(boolean labelsX) {
    List<Html> grid = new ArrayList<>();
    for (Axis.Tick tick : x.ticks()) {
      String at = percent(x.share(tick.value()));
      grid.add(rule("line", at, "0", at, "100%"));
      grid.add(labelsX ? tick(at, "100%", 0, 19, "middle", tick.label()) : Html.NONE);
    }
    for (Axis.Tick tick : y.ticks()) {
      String at = percent(1 - y.share(tick.value()));
      grid.add(rule("line", "0", at, "100%", at));
      grid.add(tick("0", at, -7, 4, "end", tick.label()));
    }
    grid.add(rule("line.base", "0", "100%", "100%", "100%"));
    return grid;
  }

  static Html rule(String selector, String x1, String y1, String x2, String y2) {
    return tag(selector, attr("x1", x1), attr("y1", y1), attr("x2", x2), attr("y2", y2));
  }

  static Html tick(String x, String y, int right, int down, String anchor, String label) {
    return tag(
        "text",
        attr("x", x),
        attr("y", y),
        attr("dx", right),
        attr("dy", down),
        attr("text-anchor", anchor),
        label);
  }

  static String percent(double share) {
    return Math.round(share * 10_000) / 100.0 + "%";
  }
}
