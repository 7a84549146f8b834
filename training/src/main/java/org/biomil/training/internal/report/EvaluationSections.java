package org.biomil.training.internal.report;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.biomil.networks.internal.Target;
import org.biomil.training.Interval;
import org.biomil.training.internal.metrics.Bootstrap;
import org.biomil.training.internal.metrics.Metrics;
import org.biomil.training.internal.metrics.ReferenceLabels;
import org.biomil.training.internal.report.chart.IntervalPlot;
import org.biomil.training.internal.report.html.Section;

/** The part of an evaluation's page that depends on what the model predicts. */
interface EvaluationSections {
  static EvaluationSections of(ScoredDataset study) {
    if (study.target() instanceof Target.Classes classes) {
      return new ClassEvaluation(study, classes);
    }
    if (study.target() instanceof Target.Grades grades) {
      return new GradeEvaluation(study, grades);
    }
    return new BeatEvaluation(study);
  }

  /** The keys of the figures to lead with. The first also ranks models and subjects. */
  static List<String> chief(Target target) {
    if (target instanceof Target.Classes) {
      return List.of(
          "accuracy",
          "sensitivity",
          "specificity",
          "auc",
          "event_f1",
          "episode_seconds_f1",
          "episode_f1");
    }
    return target instanceof Target.Grades
        ? List.of("mae", "within_half_grade", "inversions", "coverage")
        : List.of("mae", "f1", "interval_error_ms", "coverage");
  }

  /** The headline. */
  String answer(Map<String, Double> metrics);

  /** A sentence or two that put the headline in proportion. */
  String context(Map<String, Double> metrics);

  /** The examples and charts. */
  List<Section> sections(Map<String, Double> metrics);

  /** The first {@link #chief} figure over the outcomes at {@code indices}. */
  IntervalPlot range(List<Integer> indices);

  /** A few words on what went wrong in the outcomes at {@code indices}; may be empty. */
  String remark(List<Integer> indices);

  /** Intervals over subjects; none if they would take long. */
  Map<String, Interval> intervals();

  /** {@link #intervals} for figures that the labels alone decide. */
  static Map<String, Interval> bootstrap(ScoredDataset study) {
    if (study.outcomes().size() > 20_000) {
      return Map.of();
    }
    return Bootstrap.intervals(
        List.of(study.outcomes()),
        drawn -> Metrics.of(study.target(), drawn, ReferenceLabels.NONE));
  }

  /**
   * The mean of {@code errors} with Student's interval, where {@code overlap} of them count as one.
   */
  static IntervalPlot meanError(DoubleStream errors, double overlap) {
    SummaryStatistics all = new SummaryStatistics();
    errors.forEach(all::addValue);
    double independent = all.getN() / overlap;
    if (independent < 2) {
      return new IntervalPlot(all.getMean(), IntervalPlot.UNKNOWN);
    }
    double t = new TDistribution(null, independent - 1).inverseCumulativeProbability(0.975);
    double margin = t * all.getStandardDeviation() / Math.sqrt(independent);
    return new IntervalPlot(
        all.getMean(), new Interval(Math.max(0, all.getMean() - margin), all.getMean() + margin));
  }
}
