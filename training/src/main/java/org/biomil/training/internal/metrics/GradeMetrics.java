package org.biomil.training.internal.metrics;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;
import org.biomil.networks.internal.Target;

/** Figures for a continuous estimate. The labels may be grades or exact values. */
final class GradeMetrics {
  private static final double[] TOLERANCES = {0.25, 0.5, 1};
  private static final String[] TOLERANCE_NAMES = {"quarter", "half", "one"};

  private GradeMetrics() {}

  static Map<String, Double> of(Target.Grades grades, List<Outcome> outcomes) {
    int n = outcomes.size();
    double[] truth = outcomes.stream().mapToDouble(o -> grades.valueOf(o.bag())).toArray();
    double[] estimates = outcomes.stream().mapToDouble(o -> o.prediction().value()).toArray();
    double[] lower = outcomes.stream().mapToDouble(o -> o.prediction().lower()).toArray();
    double[] upper = outcomes.stream().mapToDouble(o -> o.prediction().upper()).toArray();
    double[] errors =
        IntStream.range(0, n).mapToDouble(i -> Math.abs(estimates[i] - truth[i])).toArray();
    Map<String, Double> metrics = new LinkedHashMap<>();
    metrics.put("mae", Arrays.stream(errors).sum() / n);
    metrics.put("rmse", Math.sqrt(Arrays.stream(errors).map(e -> e * e).sum() / n));
    metrics.put("inversions", Inversions.share(truth, estimates));
    List<Double> values = grades.values();
    double step = (values.get(values.size() - 1) - values.get(0)) / (values.size() - 1);
    for (int t = 0; t < TOLERANCES.length; t++) {
      double tolerance = TOLERANCES[t] * step;
      metrics.put(
          "within_" + TOLERANCE_NAMES[t] + "_grade", count(n, i -> errors[i] <= tolerance) / n);
    }
    metrics.put("coverage", count(n, i -> lower[i] <= truth[i] && truth[i] <= upper[i]) / n);
    metrics.put(
        "interval_width", IntStream.range(0, n).mapToDouble(i -> upper[i] - lower[i]).sum() / n);
    metrics.put(
        "spearman", n < 2 ? Double.NaN : new SpearmansCorrelation().correlation(truth, estimates));
    addRounded(grades, truth, estimates, metrics);
    return metrics;
  }

  private static void addRounded(
      Target.Grades grades, double[] truth, double[] estimates, Map<String, Double> metrics) {
    int n = truth.length;
    int[] actual = Arrays.stream(truth).mapToInt(grades::nearest).toArray();
    int[] called = Arrays.stream(estimates).mapToInt(grades::nearest).toArray();
    metrics.put("accuracy", count(n, i -> actual[i] == called[i]) / n);
    metrics.put("kappa", quadraticKappa(actual, called));
    for (int g = 0; g < grades.names().size(); g++) {
      int grade = g;
      double hits = count(n, i -> actual[i] == grade && called[i] == grade);
      double calls = count(n, i -> called[i] == grade);
      double cases = count(n, i -> actual[i] == grade);
      ConfusionCounts counts =
          new ConfusionCounts(hits, calls - hits, cases - hits, n - calls - cases + hits);
      metrics.put("precision_" + grades.names().get(g), counts.precision());
      metrics.put("recall_" + grades.names().get(g), counts.sensitivity());
    }
  }

  /** Cohen's kappa: one less the squared disagreement over that of independent raters. */
  static double quadraticKappa(int[] actual, int[] called) {
    double[] a = Arrays.stream(actual).asDoubleStream().toArray();
    double[] c = Arrays.stream(called).asDoubleStream().toArray();
    double observed =
        IntStream.range(0, a.length).mapToDouble(i -> Math.pow(a[i] - c[i], 2)).sum() / a.length;
    double chance =
        StatUtils.populationVariance(a)
            + StatUtils.populationVariance(c)
            + Math.pow(StatUtils.mean(a) - StatUtils.mean(c), 2);
    return 1 - observed / chance;
  }

  private static double count(int n, IntPredicate test) {
    return (double) IntStream.range(0, n).filter(test).count();
  }
}
