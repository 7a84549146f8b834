package org.biomil.training.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.biomil.inference.internal.Provenance;
import org.biomil.training.internal.descent.EarlyStopping;
import org.biomil.training.internal.report.chart.Axis;
import org.biomil.training.internal.report.chart.Chart;
import org.biomil.training.internal.report.chart.MarkStyle;
import org.biomil.training.internal.report.chart.Point;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.Section;

/** The figures that training recorded at each epoch or iteration. */
final class LearningCurves {
  private static final String VALIDATION = "validation ";
  private static final int MOST_CHARTS = 8;

  private LearningCurves() {}

  /** One chart for each figure, shared with the same figure on the validation subjects. */
  static Section of(Provenance provenance) {
    List<Provenance.Step> history = provenance.history();
    return new Section(
        "Learning curves",
        history.stream().anyMatch(step -> step.values().containsKey(EarlyStopping.VALIDATION_LOSS))
            ? "A validation loss that rises while the training loss falls is a sign of overfitting."
            : "",
        history.stream()
            .flatMap(step -> step.values().keySet().stream())
            .filter(name -> !name.startsWith(VALIDATION))
            .distinct()
            .sorted(
                Comparator.comparing((String name) -> !name.equals("loss"))
                    .thenComparing(name -> name))
            .limit(MOST_CHARTS)
            .map(name -> card(history, name))
            .toList());
  }

  private static Html card(List<Provenance.Step> history, String name) {
    List<List<Point>> training = runs(history, name);
    List<List<Point>> validation = runs(history, VALIDATION + name);
    List<Point> all =
        Stream.concat(training.stream(), validation.stream()).flatMap(List::stream).toList();
    boolean epochs = history.stream().anyMatch(step -> step.values().containsKey("loss"));
    String title = Formatting.name(name.replace('_', ' '));
    Chart chart =
        new Chart(
                Axis.numbers(
                    epochs ? "epoch" : "iteration",
                    (int) all.stream().mapToDouble(Point::x).max().orElse(1)),
                Axis.around(title + " (no unit)", all.stream().mapToDouble(Point::y)))
            .height(180);
    draw(chart, "training", MarkStyle.BLUE, training);
    draw(chart, "validation subjects", MarkStyle.ORANGE.dashed(), validation);
    return Section.card(
        "",
        training.size() > 1 ? "One line for each of " + training.size() + " members or runs." : "",
        chart.html());
  }

  private static void draw(Chart chart, String name, MarkStyle ink, List<List<Point>> runs) {
    for (List<Point> run : Shortlist.evenly(runs, 10)) {
      if (run.size() == 1) {
        chart.dots(name, ink, run);
      } else {
        chart.line(name, ink, run);
      }
    }
  }

  /** A figure's curves: another begins with each stage, and whenever the count starts again. */
  private static List<List<Point>> runs(List<Provenance.Step> history, String name) {
    List<List<Point>> runs = new ArrayList<>();
    Provenance.Step last = null;
    for (Provenance.Step step : history) {
      Double value = step.values().get(name);
      if (value != null) {
        if (last == null || !last.stage().equals(step.stage()) || last.number() >= step.number()) {
          runs.add(new ArrayList<>());
        }
        runs.get(runs.size() - 1).add(new Point(step.number(), value));
        last = step;
      }
    }
    return runs;
  }
}
