package org.biomil.training.internal.report.chart;

import static org.biomil.training.internal.report.html.Html.attr;
import static org.biomil.training.internal.report.html.Html.tag;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import org.biomil.training.Interval;
import org.biomil.training.internal.report.MetricDisplay;
import org.biomil.training.internal.report.html.Html;

/** An estimate with its interval, drawn in a table's row on an axis that the rows share. */
public record IntervalPlot(double estimate, Interval interval) {
  /** The interval of an estimate that has none. */
  public static final Interval UNKNOWN = new Interval(Double.NaN, Double.NaN);

  /** An axis that holds all of {@code ranges}. */
  public static Axis axis(List<IntervalPlot> ranges, MetricDisplay figure) {
    DoubleSummaryStatistics all =
        ranges.stream()
            .flatMapToDouble(
                r -> DoubleStream.of(r.estimate, r.interval.lower(), r.interval.upper()))
            .filter(Double::isFinite)
            .summaryStatistics();
    if (figure.form() == MetricDisplay.Form.NUMBER) {
      return Axis.between("", Math.min(0, all.getMin()), all.getMax()).sparse();
    }
    Axis axis = Axis.between("", Math.min(0.9, Math.floor(all.getMin() * 10) / 10), 1).sparse();
    return figure.form() == MetricDisplay.Form.SHARE ? axis.percent() : axis;
  }

  /** The ticks of {@code axis}, for the head of the column. */
  public static Html ruler(Axis axis) {
    return frame(
        axis.ticks().stream()
            .map(
                t ->
                    Chart.tick(
                        Chart.percent(axis.share(t.value())), "0", 0, 12, "middle", t.label()))
            .toList());
  }

  /** The interval and its estimate on {@code axis}. */
  public Html draw(Axis axis) {
    List<Html> marks = new ArrayList<>();
    for (Axis.Tick tick : axis.ticks()) {
      String at = Chart.percent(axis.share(tick.value()));
      marks.add(Chart.rule("line", at, "-9", at, "25"));
    }
    if (!Double.isNaN(interval.lower())) {
      double from = axis.share(interval.lower());
      marks.add(
          tag(
              "rect",
              attr("x", Chart.percent(from)),
              attr("width", Chart.percent(axis.share(interval.upper()) - from)),
              attr("y", 5),
              attr("height", 6),
              attr("rx", 3),
              MarkStyle.BLUE.area(0.35)));
    }
    if (!Double.isNaN(estimate)) {
      marks.add(
          tag(
              "circle",
              attr("cx", Chart.percent(axis.share(estimate))),
              attr("cy", 8),
              attr("r", 4.5),
              MarkStyle.BLUE.area(1)));
    }
    return frame(marks);
  }

  private static Html frame(List<Html> marks) {
    return tag("div.range", tag("svg", attr("height", 16), attr("aria-hidden", true), marks));
  }
}
