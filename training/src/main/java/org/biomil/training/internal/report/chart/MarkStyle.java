package org.biomil.training.internal.report.chart;

import static org.biomil.training.internal.report.html.Html.attr;

import java.util.List;
import org.biomil.training.internal.report.html.Html;

/**
 * How a mark is drawn. The colours are Okabe and Ito's, which colour-blind readers can tell apart;
 * series also differ in their dashes.
 *
 * @param dashes an SVG dash pattern
 * @param width of a line, in pixels
 */
public record MarkStyle(String colour, String dashes, double width) {
  public static final MarkStyle BLUE = solid("#0072b2");
  public static final MarkStyle ORANGE = solid("#d55e00");
  public static final MarkStyle GREY = solid("#98a2af");
  public static final MarkStyle BLACK = solid("#1b2430");

  /** For a line that the data is compared with. */
  public static final MarkStyle GUIDE = new MarkStyle("#566272", "4 4", 1);

  private static final List<MarkStyle> SERIES =
      List.of(
          BLUE,
          ORANGE.dashed(),
          new MarkStyle("#009e73", "2 3", 2),
          new MarkStyle("#cc79a7", "10 3 2 3", 2),
          solid("#e69f00"),
          solid("#56b4e9").dashed(),
          new MarkStyle(BLACK.colour, "2 3", 2),
          GREY);

  /** How many series can be told apart. */
  public static final int SERIES_COUNT = SERIES.size();

  /** Viridis, by van der Walt and Smith, without its palest end. */
  private static final List<String> RAMP =
      List.of(
          "#440154", "#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39", "#e5d416");

  /** The style of a chart's series, from 0. Styles repeat when they run out. */
  public static MarkStyle series(int index) {
    return SERIES.get(index % SERIES_COUNT);
  }

  /** From dark to light as {@code share} goes from 0 to 1. */
  public static MarkStyle ramp(double share) {
    return solid(RAMP.get((int) Math.round(share * (RAMP.size() - 1))));
  }

  private static MarkStyle solid(String colour) {
    return new MarkStyle(colour, "none", 2);
  }

  /** The same colour with dashes. */
  public MarkStyle dashed() {
    return new MarkStyle(colour, "7 4", width);
  }

  /** The same colour one pixel wide. */
  public MarkStyle thin() {
    return new MarkStyle(colour, dashes, 1);
  }

  List<Html.Attribute> line() {
    return List.of(
        attr("fill", "none"),
        attr("stroke", colour),
        attr("stroke-width", width),
        attr("stroke-dasharray", dashes));
  }

  /** For a path of strokes without length, which round ends turn into dots. */
  List<Html.Attribute> dots(int diameter, double opacity) {
    return List.of(
        attr("stroke", colour),
        attr("stroke-width", diameter),
        attr("stroke-linecap", "round"),
        attr("stroke-opacity", opacity));
  }

  List<Html.Attribute> area(double opacity) {
    return List.of(attr("fill", colour), attr("fill-opacity", opacity));
  }
}
