package org.biomil.training.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Features;
import org.biomil.inference.Instance;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.inference.internal.Decision;
import org.biomil.inference.internal.FittedModel;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.metrics.Outcome;
import org.biomil.training.internal.report.chart.Axis;
import org.biomil.training.internal.report.chart.Bar;
import org.biomil.training.internal.report.chart.Chart;
import org.biomil.training.internal.report.chart.MarkStyle;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;

/** A report's view of a feature bag: each instance's prediction and its weight in the bag's. */
final class InstanceContributions {
  /** Leaving each instance out costs the square of their number. */
  private static final int MOST_TO_LEAVE_OUT = 200;

  private static final int LANE = 80;

  private InstanceContributions() {}

  static Html of(Model model, ExampleBag example) {
    List<Instance> instances = example.outcome().prediction().instances();
    String finding = Formatting.label(example.finding());
    Axis x = Axis.numbers("instance (row within the bag)", Math.max(1, instances.size()));
    double[] local =
        instances.stream()
            .mapToDouble(i -> ClassExamples.probability(i, example.finding()))
            .toArray();
    List<Chart> charts = new ArrayList<>();
    charts.add(
        new Chart(x, Axis.unit("its own probability of " + finding).sparse())
            .bars("", MarkStyle.GREY, bars(local, any -> true)));
    double[] weights = instances.stream().flatMapToDouble(i -> i.weight().stream()).toArray();
    if (weights.length > 0) {
      Axis y =
          Axis.fromZero(
              "attention weight, which is not a probability of any class", Arrays.stream(weights));
      charts.add(new Chart(x, y.sparse()).bars("", MarkStyle.GREY, bars(weights, any -> true)));
    }
    if (local.length > 1 && local.length <= MOST_TO_LEAVE_OUT) {
      double[] changes = leaveOneOut(model, example.outcome(), example.finding());
      Axis y =
          Axis.around(
              "contribution: the bag's log odds of " + finding + " with it, minus without it",
              DoubleStream.concat(Arrays.stream(changes), DoubleStream.of(0, 0.1)));
      charts.add(
          new Chart(x, y.sparse())
              .bars("raises " + finding, MarkStyle.ORANGE, bars(changes, change -> change > 0))
              .bars(
                  "lowers it, or changes nothing",
                  MarkStyle.BLUE,
                  bars(changes, change -> change <= 0)));
    }
    charts.forEach(chart -> chart.height(LANE));
    return Chart.stack(charts);
  }

  /** For each instance, the bag's log odds of {@code finding} minus those of the bag without it. */
  static double[] leaveOneOut(Model model, Outcome outcome, String finding) {
    Features features = outcome.bag().features();
    List<Bag> reduced = new ArrayList<>();
    for (int left = 0; left < features.rows().length; left++) {
      List<double[]> rows = new ArrayList<>(Arrays.asList(features.rows()));
      rows.remove(left);
      reduced.add(
          outcome.bag().withContent(new Features(features.names(), rows.toArray(double[][]::new))));
    }
    boolean exclusive =
        FittedModel.of(model).description().target() instanceof Target.Classes c && !c.multiLabel();
    double whole = logOdds(outcome.prediction(), finding, exclusive);
    return model.predict(Dataset.of(outcome.bag().id(), reduced)).stream()
        .mapToDouble(without -> whole - logOdds(without, finding, exclusive))
        .toArray();
  }

  /** The other classes' sum keeps the digits that one minus a near certainty would lose. */
  private static double logOdds(Prediction prediction, String finding, boolean exclusive) {
    Map<String, Double> others = new HashMap<>(prediction.probabilities());
    others.remove(finding);
    double yes = ClassExamples.probability(prediction, finding);
    return Decision.logit(
        yes, exclusive ? others.values().stream().mapToDouble(p -> p).sum() : 1 - yes);
  }

  private static List<Bar> bars(double[] heights, Predicate<Double> wanted) {
    return IntStream.range(0, heights.length)
        .filter(i -> wanted.test(heights[i]))
        .mapToObj(i -> Bar.of(i + 0.7, i + 1.3, heights[i]))
        .toList();
  }
}
