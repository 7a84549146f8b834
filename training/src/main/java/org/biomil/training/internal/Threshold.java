package org.biomil.training.internal;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.Labels;
import org.biomil.inference.internal.Decision;

/**
 * The {@code threshold} setting: a fixed probability, or a figure to maximise on validation data.
 *
 * <p>The figure is computed from soft counts, blurred over a tenth of the log odds' spread. So the
 * choice falls in the middle of a good range, not on the edge that one bag happens to set.
 */
record Threshold(String goal, double fixed) {
  private static final List<String> GOALS = List.of("f1", "accuracy", "balanced");
  private static final int CANDIDATES = 400;
  private static final double BLUR = 0.1;

  static Threshold parse(String text) {
    double fixed = Labels.number(text).orElse(Double.NaN);
    if (!GOALS.contains(text) && !(fixed > 0 && fixed < 1)) {
      throw new BadInputException(
          "setting threshold: expected a probability between 0 and 1 or one of "
              + GOALS
              + ", found '"
              + text
              + "'");
    }
    return new Threshold(text, fixed);
  }

  /** {@code decision} with the threshold set; as it is if the pairs lack either answer. */
  Decision choose(Decision decision, List<Calibration.Pair> pairs) {
    if (!Double.isNaN(fixed)) {
      return new Decision(decision.slope(), decision.offset(), fixed);
    }
    DescriptiveStatistics logits =
        new DescriptiveStatistics(pairs.stream().mapToDouble(Calibration.Pair::logit).toArray());
    double blur = BLUR * logits.getStandardDeviation();
    if (pairs.stream().map(Calibration.Pair::yes).distinct().count() < 2 || !(blur > 0)) {
      return decision;
    }
    double[] cuts = new double[CANDIDATES + 1];
    Arrays.setAll(
        cuts, i -> logits.getMin() + (logits.getMax() - logits.getMin()) * i / CANDIDATES);
    double bestCut = 0;
    double best = Double.NEGATIVE_INFINITY;
    for (double cut : cuts) {
      double figure = figure(pairs, cut, blur);
      if (figure > best) {
        best = figure;
        bestCut = cut;
      }
    }
    double threshold = Decision.sigmoid(decision.slope() * bestCut + decision.offset());
    return new Decision(decision.slope(), decision.offset(), threshold);
  }

  private double figure(List<Calibration.Pair> pairs, double cut, double blur) {
    double positives = 0;
    double hits = 0;
    double falseAlarms = 0;
    for (Calibration.Pair pair : pairs) {
      double called = Decision.sigmoid((pair.logit() - cut) / blur);
      positives += pair.yes() ? 1 : 0;
      hits += pair.yes() ? called : 0;
      falseAlarms += pair.yes() ? 0 : called;
    }
    return switch (goal) {
      case "f1" -> 2 * hits / (hits + falseAlarms + positives);
      case "accuracy" -> hits - falseAlarms;
      default -> hits / positives - falseAlarms / (pairs.size() - positives);
    };
  }
}
