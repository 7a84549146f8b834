package org.biomil.training.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.biomil.data.Bag;
import org.biomil.inference.Prediction;
import org.biomil.networks.internal.Target;
import org.biomil.training.Interval;
import org.biomil.training.internal.metrics.Outcome;
import org.biomil.training.internal.report.chart.IntervalPlot;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.Section;

/** How close continuous estimates came to their labels. */
record GradeEvaluation(ScoredDataset study, Target.Grades grades) implements EvaluationSections {
  @Override
  public String answer(Map<String, Double> metrics) {
    return "The estimates differ from the labels by "
        + MetricDisplay.of(grades, "mae").format(metrics)
        + " on average, on a scale from "
        + Formatting.digits(Collections.min(grades.values()), 6)
        + " to "
        + Formatting.digits(Collections.max(grades.values()), 6);
  }

  @Override
  public String context(Map<String, Double> metrics) {
    double[] labels = study.data().bags().stream().mapToDouble(grades::valueOf).toArray();
    double median = new Median().evaluate(labels);
    double baseline =
        Arrays.stream(labels).map(label -> Math.abs(label - median)).sum() / labels.length;
    return "Always answering the median label would be off by "
        + Formatting.number(baseline)
        + "."
        + (isCoarse()
            ? " A grade stands for a range of values, so even a perfect estimate would differ from it by about a quarter of a grade."
            : "");
  }

  @Override
  public List<Section> sections(Map<String, Double> metrics) {
    GradeCharts charts = new GradeCharts(study.model(), grades);
    List<Integer> counts = new ArrayList<>();
    Map<String, Map<String, Integer>> confusion = confusion();
    confusion.values().forEach(row -> counts.add(row.values().stream().mapToInt(n -> n).sum()));
    List<Html> cards =
        List.of(
            charts.againstLabels(study.outcomes(), isCoarse()),
            charts.distribution(study.outcomes(), isCoarse() ? counts : List.of()),
            charts.featureSpace(study.outcomes()),
            ClassCharts.confusion("Nearest grade", confusion));
    return List.of(
        new Section("Estimates", "", cards),
        examples("Closest estimates", "The smallest errors, each from another grade.", -1),
        examples("Worst mistakes", "The largest errors, each from another grade.", 1));
  }

  private Section examples(String title, String introduction, int sign) {
    return ExampleBag.section(
        study,
        title,
        introduction,
        Shortlist.varied(
                study.outcomes(), o -> sign * error(o), o -> grade(o.bag()), ExampleBag.COUNT)
            .stream()
            .map(this::example)
            .toList());
  }

  private ExampleBag example(Outcome outcome) {
    Prediction prediction = outcome.prediction();
    String title =
        "Labelled "
            + Formatting.name(outcome.bag().label().orElse(""))
            + ", estimated "
            + ValueFindings.estimate(prediction);
    return ExampleBag.of(
        outcome, title, "", instance -> -Math.abs(instance.value() - prediction.value()));
  }

  private Map<String, Map<String, Integer>> confusion() {
    Map<String, Integer> zeros = new LinkedHashMap<>();
    grades.names().forEach(name -> zeros.put(name, 0));
    Map<String, Map<String, Integer>> confusion = new LinkedHashMap<>();
    grades.names().forEach(name -> confusion.put(name, new LinkedHashMap<>(zeros)));
    for (Outcome outcome : study.outcomes()) {
      Objects.requireNonNull(confusion.get(grade(outcome.bag())))
          .merge(outcome.prediction().label(), 1, Integer::sum);
    }
    return confusion;
  }

  private String grade(Bag bag) {
    return grades.names().get(grades.nearest(grades.valueOf(bag)));
  }

  private boolean isCoarse() {
    return study.data().bags().stream()
        .allMatch(bag -> grades.values().contains(grades.valueOf(bag)));
  }

  private double error(Outcome outcome) {
    return Math.abs(outcome.prediction().value() - grades.valueOf(outcome.bag()));
  }

  @Override
  public IntervalPlot range(List<Integer> indices) {
    return EvaluationSections.meanError(
        indices.stream().map(study.outcomes()::get).mapToDouble(this::error), 1);
  }

  @Override
  public String remark(List<Integer> indices) {
    double bias =
        indices.stream()
                .map(study.outcomes()::get)
                .mapToDouble(o -> o.prediction().value() - grades.valueOf(o.bag()))
                .sum()
            / indices.size();
    return "bias " + Formatting.digits(bias, 2);
  }

  @Override
  public Map<String, Interval> intervals() {
    return EvaluationSections.bootstrap(study);
  }
}
