package org.biomil.training.internal.report;

import static org.biomil.training.internal.report.Html.attr;

import java.util.List;

/**
 * How a mark is drawn. The colours are Okabe and Ito's, which colour-blind readers can tell apart;
 * series also differ in their dashes.
 *
 * @param dashes an SVG dash pattern
 * @param width of a line, in pixels
 */
record Ink(String colour, String dashes, double width) {
  static final Ink BLUE = solid("#0072b2");
  static final Ink ORANGE = solid("#d55e00");
  static final Ink GREY = solid("#98a2af");
  static final Ink BLACK = solid("#1b2430");

  /** For a line that the data is compared with. */
  static final Ink GUIDE = new Ink("#566272", "4 4", 1);

  private static final List<Ink> SERIES =
      List.of(
          BLUE,
          ORANGE.dashed(),
          new Ink("#009e73", "2 3", 2),
          new Ink("#cc79a7", "10 3 2 3", 2),
          solid("#e69f00"),
          solid("#56b4e9").dashed(),
          new Ink(BLACK.colour, "2 3", 2),
          GREY);

  /** How many series can be told apart. */
  static final int SERIES_COUNT = SERIES.size();

  /** Viridis, by van der Walt and Smith, without its palest end. */
  private static final List<String> RAMP =
      List.of(
          "#440154", "#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39", "#e5d416");

  static Ink series(int index) {
    return SERIES.get(index % SERIES_COUNT);
  }

  /** From dark to light as {@code share} goes from 0 to 1. */
  static Ink ramp(double share) {
    return solid(RAMP.get((int) Math.round(share * (RAMP.size() - 1))));
  }

  private static Ink solid(String colour) {
    return new Ink(colour, "none", 2);
  }

  Ink dashed() {
    return new Ink(colour, "7 4", width);
  }

  Ink thin() {
    return new Ink(colour, dashes, 1);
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
