package org.biomil.training.internal.report;

import static org.biomil.training.internal.report.html.Html.attr;
import static org.biomil.training.internal.report.html.Html.tag;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.biomil.training.internal.metrics.ConfusionCounts;
import org.biomil.training.internal.metrics.OneVersusRest;
import org.biomil.training.internal.metrics.Ranking;
import org.biomil.training.internal.metrics.Reliability;
import org.biomil.training.internal.report.chart.Axis;
import org.biomil.training.internal.report.chart.Chart;
import org.biomil.training.internal.report.chart.MarkStyle;
import org.biomil.training.internal.report.chart.Point;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.Section;

/** The ROC, precision-recall and calibration curves of one or more series, and confusion. */
final class ClassCharts {
  private static final int MOST_CLASSES = 20;
  private static final int FEWEST_IN_BIN = 5;

  private final Map<String, OneVersusRest> series;
  private final Map<String, Ranking> rankings = new LinkedHashMap<>();

  /** Curves for the first of {@code series}, by name, in which both outcomes occur. */
  ClassCharts(Map<String, OneVersusRest> series) {
    this.series = series;
    for (var entry : series.entrySet()) {
      if (rankings.size() < MarkStyle.SERIES_COUNT) {
        Ranking ranking = entry.getValue().ranking();
        if (!Double.isNaN(ranking.rocArea())) {
          rankings.put(entry.getKey(), ranking);
        }
      }
    }
  }

  /** The three curves; none if only one class occurs. */
  List<Html> curves() {
    if (rankings.isEmpty()) {
      return List.of();
    }
    Axis sensitivity = Axis.unit("sensitivity (true cases found)").percent();
    Chart roc =
        new Chart(Axis.unit("false alarms (1 − specificity)").percent(), sensitivity)
            .diagonal("guessing");
    Chart precision =
        new Chart(sensitivity, Axis.unit("precision (alarms that are true)").percent());
    Chart calibration =
        new Chart(
                Axis.unit("stated probability").percent(),
                Axis.unit("share that came true").percent())
            .diagonal("perfect");
    int index = 0;
    for (var entry : rankings.entrySet()) {
      MarkStyle ink = MarkStyle.series(index++);
      String name = entry.getKey();
      Ranking ranking = entry.getValue();
      OneVersusRest one = Objects.requireNonNull(series.get(name));
      roc.line(
              name + ", AUC " + Formatting.fixed(ranking.rocArea(), 3),
              ink,
              ranking.cuts().stream().map(ClassCharts::rocPoint).toList())
          .dots("", ink, List.of(rocPoint(one.counts())));
      precision
          .line(
              name + ", average " + Formatting.fixed(ranking.precisionRecallArea(), 3),
              ink,
              steps(ranking))
          .dots("", ink, List.of(precisionPoint(one.counts())));
      calibrate(calibration, name, ink, one.reliability());
    }
    String some =
        rankings.size() < series.size()
            ? " Shown: " + rankings.size() + " of " + series.size() + "."
            : "";
    return List.of(
        Section.card(
            "ROC curve",
            "What any threshold would give; a dot marks the model's answers." + some,
            roc.html()),
        Section.card(
            "Precision and recall",
            "Unlike the ROC curve, this depends on how common the class is.",
            precision.html()),
        Section.card(
            "Calibration",
            "Ten bins of probability. The line joins those with "
                + FEWEST_IN_BIN
                + " or more cases; lone dots rest on fewer.",
            calibration.html()));
  }

  private static void calibrate(Chart chart, String name, MarkStyle ink, Reliability reliability) {
    List<Point> points =
        reliability.bins().stream()
            .filter(bin -> bin.count() >= FEWEST_IN_BIN)
            .map(ClassCharts::binPoint)
            .toList();
    chart
        .line(name + ", error " + Formatting.fixed(reliability.error(), 3), ink, points)
        .dots("", ink, reliability.bins().stream().map(ClassCharts::binPoint).toList());
  }

  private static Point binPoint(Reliability.Bin bin) {
    return new Point(bin.stated(), bin.observed());
  }

  private static Point rocPoint(ConfusionCounts counts) {
    return new Point(1 - counts.specificity(), counts.sensitivity());
  }

  /** The steps whose area is the average precision. */
  private static List<Point> steps(Ranking ranking) {
    List<Point> steps = new ArrayList<>();
    for (int i = 1; i < ranking.cuts().size(); i++) {
      Point point = precisionPoint(ranking.cuts().get(i));
      steps.add(new Point(ranking.cuts().get(i - 1).sensitivity(), point.y()));
      steps.add(point);
    }
    return steps;
  }

  private static Point precisionPoint(ConfusionCounts counts) {
    return new Point(counts.sensitivity(), counts.precision());
  }

  /** The confusion matrix of counts by true class, then by predicted class. */
  static Html confusion(String title, Map<String, Map<String, Integer>> counts) {
    if (counts.size() > MOST_CLASSES) {
      return Html.NONE;
    }
    List<Html> rows = new ArrayList<>();
    rows.add(
        tag(
            "tr",
            tag("th"),
            counts.keySet().stream()
                .map(
                    name ->
                        tag(
                            "th",
                            attr("style", "width:" + 100 / counts.size() + "%"),
                            Formatting.name(name)))
                .toList()));
    counts.forEach(
        (name, row) -> {
          double total = row.values().stream().mapToInt(n -> n).sum();
          rows.add(
              tag(
                  "tr",
                  tag("th", Formatting.name(name)),
                  row.values().stream().map(n -> cell(n, n / total)).toList()));
        });
    Html table = tag("div.scroll", tag("table.matrix", tag("tbody", rows)));
    String caption = "Rows are labels, and columns are predictions.";
    return counts.size() > 6
        ? Section.wide(title, caption, table)
        : Section.card(title, caption, table);
  }

  private static Html cell(int count, double share) {
    String opacity = Formatting.fixed(count == 0 ? 0.03 : 0.08 + 0.47 * share, 2);
    return tag(
        "td",
        attr("style", "background:rgba(0,114,178," + opacity + ")"),
        Formatting.count(count),
        tag("small", Formatting.percent(share)));
  }
}
