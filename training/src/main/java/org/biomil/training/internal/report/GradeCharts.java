package org.biomil.training.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.biomil.data.Bag;
import org.biomil.data.Features;
import org.biomil.data.internal.labels.Labels;
import org.biomil.inference.internal.FittedModel;
import org.biomil.losses.RestoredDistribution;
import org.biomil.networks.internal.GradeNetwork;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.statistics.FeatureTransform;
import org.biomil.networks.internal.statistics.Moments;
import org.biomil.training.internal.metrics.Outcome;
import org.biomil.training.internal.report.chart.Axis;
import org.biomil.training.internal.report.chart.Bar;
import org.biomil.training.internal.report.chart.Chart;
import org.biomil.training.internal.report.chart.MarkStyle;
import org.biomil.training.internal.report.chart.Point;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.Section;

/** Charts of estimates on a scale of grades. */
record GradeCharts(FittedModel model, Target.Grades grades) {
  private static final int CURVE_POINTS = 240;
  private static final int MOST_FEATURE_BAGS = 600;
  private static final int MOST_TICKS = 8;

  /** Each estimate over its label; {@code coarse} labels are spread so that the dots show. */
  Html againstLabels(List<Outcome> outcomes, boolean coarse) {
    Random random = new Random(1);
    List<Point> points = new ArrayList<>();
    for (Outcome outcome : outcomes) {
      double label = grades.valueOf(outcome.bag());
      double spread = grades.nearest(label) + 0.3 * (random.nextDouble() - 0.5);
      points.add(new Point(coarse ? value(spread) : label, outcome.prediction().value()));
    }
    Axis scale = axis("label");
    DoubleStream reach =
        DoubleStream.concat(
            points.stream().mapToDouble(Point::x), DoubleStream.of(scale.low(), scale.high()));
    Axis y = new Axis(Timelines.quantity(grades), scale.low(), scale.high(), scale.ticks());
    Chart chart = new Chart(coarse ? scale : Axis.around("label", reach), y);
    if (coarse) {
      chart.shade(
          "values that a grade stands for",
          MarkStyle.GREY,
          IntStream.range(0, grades.values().size())
              .mapToObj(
                  g -> new Bar(value(g - 0.3), value(g + 0.3), value(g - 0.5), value(g + 0.5)))
              .toList());
    } else {
      chart.diagonal("no error");
    }
    return Section.card(
        coarse ? "Estimate against grade" : "Estimate against label",
        coarse
            ? "The dots of one grade are spread sideways at random."
            : "The labels are finer than grades.",
        chart.dots("", MarkStyle.BLUE, points).html());
  }

  /**
   * The histogram of the estimates, with the distributions restored from the training grades and
   * from {@code counts}. Any of the three may be missing.
   */
  Html distribution(List<Outcome> outcomes, List<Integer> counts) {
    Axis x = axis("value (units of the labels)");
    int bins =
        Math.min(
            60,
            grades.values().size() * (outcomes.size() < 100 ? 2 : outcomes.size() < 1000 ? 4 : 8));
    List<Bar> bars =
        Bar.histogram(
            outcomes.stream().mapToDouble(o -> o.prediction().value()),
            x,
            bins,
            bins / x.length() / outcomes.size());
    List<Point> own = restored(counts);
    List<Point> training =
        restored(
            model.withNetwork(
                n -> n instanceof GradeNetwork graded ? graded.gradeCounts() : List.of()));
    if (bars.isEmpty() && training.isEmpty()) {
      return Html.NONE;
    }
    DoubleStream heights =
        DoubleStream.concat(
            bars.stream().mapToDouble(Bar::high),
            Stream.concat(own.stream(), training.stream()).mapToDouble(Point::y));
    Chart chart =
        new Chart(x, Axis.fromZero("density (share per unit)", heights))
            .bars("estimates", MarkStyle.BLUE, bars)
            .line("restored from these labels", MarkStyle.BLACK, own)
            .line("restored from the training labels", MarkStyle.ORANGE.dashed(), training);
    return Section.card(
        "Distribution",
        own.isEmpty() && training.isEmpty()
            ? ""
            : "A restored curve is the smooth spread of true values that the counts of the grades imply.",
        chart.html());
  }

  /** The network's features by their first two principal components, coloured by estimate. */
  Html featureSpace(List<Outcome> all) {
    List<Outcome> outcomes = Shortlist.evenly(all, MOST_FEATURE_BAGS);
    List<Bag> bags =
        model.description().inputs().select(outcomes.stream().map(Outcome::bag).toList());
    double[][] features =
        model.withNetwork(
            n -> n instanceof GradeNetwork graded ? graded.features(bags) : new double[0][]);
    List<Point> points = principalPlane(features);
    if (points.isEmpty()) {
      return Html.NONE;
    }
    Chart chart =
        new Chart(
            Axis.around(
                "first principal component (no unit)", points.stream().mapToDouble(Point::x)),
            Axis.around(
                "second principal component (no unit)", points.stream().mapToDouble(Point::y)));
    List<String> names = grades.names();
    for (int g = 0; g < names.size(); g++) {
      String name = names.get(g);
      chart.dots(
          Formatting.name(name),
          MarkStyle.ramp(g / (names.size() - 1.0)),
          IntStream.range(0, points.size())
              .filter(i -> outcomes.get(i).prediction().label().equals(name))
              .mapToObj(points::get)
              .toList());
    }
    return Section.card(
        "Feature space",
        "The last hidden layer by PCA, coloured by the grade nearest to the estimate. An unbroken band means that it learned a continuous scale.",
        chart.html());
  }

  /** The rows in the plane of their greatest variance; empty if they do not span a plane. */
  static List<Point> principalPlane(double[][] rows) {
    if (rows.length < 3
        || Arrays.stream(Moments.variance(rows, Moments.mean(rows))).filter(v -> v > 1e-12).count()
            < 2) {
      return List.of();
    }
    FeatureTransform pca =
        FeatureTransform.fit(
            List.of(Bag.of("features", new Features(List.of(), rows))),
            new FeatureTransform.Options(List.of("none"), false, "2", false));
    return pca.outputs() < 2
        ? List.of()
        : Arrays.stream(pca.apply(rows)).map(row -> new Point(row[0], row[1])).toList();
  }

  private List<Point> restored(List<Integer> counts) {
    if (counts.size() != grades.values().size()
        || Collections.min(counts) < 0
        || Collections.max(counts) == 0) {
      return List.of();
    }
    RestoredDistribution restored =
        RestoredDistribution.of(0, counts.stream().mapToDouble(n -> n).toArray());
    double step = (double) counts.size() / CURVE_POINTS;
    List<Point> curve = new ArrayList<>();
    for (int i = 0; i < CURVE_POINTS; i++) {
      double position = (i + 0.5) * step - 0.5;
      double stretch = (value(position + step / 2) - value(position - step / 2)) / step;
      curve.add(new Point(value(position), restored.density(position) / stretch));
    }
    return curve;
  }

  /** All that the grades stand for, with a tick at each. Names get their number beside the axis. */
  private Axis axis(String title) {
    List<Double> values = grades.values();
    boolean named = grades.names().stream().anyMatch(name -> Labels.number(name).isEmpty());
    String key =
        named
            ? "; "
                + Formatting.list(
                    IntStream.range(0, values.size())
                        .mapToObj(
                            g ->
                                Formatting.digits(values.get(g), 4)
                                    + " = "
                                    + Formatting.name(grades.names().get(g)))
                        .toList())
            : "";
    Axis axis = Axis.between(title + key, value(-0.5), value(values.size() - 0.5));
    return values.size() > MOST_TICKS
        ? axis
        : axis.withTicks(values.stream().map(v -> new Axis.Tick(v, Formatting.number(v))).toList());
  }

  /** The value at a fractional index into the grades. */
  private double value(double index) {
    List<Double> values = grades.values();
    int below = Math.max(0, Math.min(values.size() - 2, (int) index));
    return values.get(below) + (index - below) * (values.get(below + 1) - values.get(below));
  }
}
