package org.biomil.training.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.biomil.inference.Estimate;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.metrics.Outcome;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.HtmlTable;
import org.biomil.training.internal.report.html.Page;
import org.biomil.training.internal.report.html.Section;

/** Estimates on a scale of grades, or heart rates. */
final class ValueFindings implements PredictionSections {
  private final ScoredDataset study;

  /** The outcomes that have a value, in ascending order. */
  private final List<Outcome> ordered;

  private final boolean beats;
  private final String unit;

  ValueFindings(ScoredDataset study) {
    this.study = study;
    ordered =
        study.outcomes().stream()
            .filter(outcome -> !Double.isNaN(outcome.prediction().value()))
            .sorted(Comparator.comparingDouble(outcome -> outcome.prediction().value()))
            .toList();
    beats = study.target() instanceof Target.Beats;
    unit = beats ? " bpm" : "";
  }

  /** A value with its interval, if it has one. */
  static String estimate(Estimate estimate) {
    return Formatting.number(estimate.value())
        + (Double.isNaN(estimate.lower())
            ? ""
            : " (interval "
                + Formatting.number(estimate.lower())
                + " to "
                + Formatting.number(estimate.upper())
                + ")");
  }

  @Override
  public String answer() {
    if (ordered.isEmpty()) {
      return "The model found no usable signal";
    }
    String quantity = beats ? "mean heart rate" : "estimate";
    if (study.outcomes().size() == 1) {
      return "The "
          + quantity
          + " of this "
          + study.noun()
          + " is "
          + estimate(ordered.get(0).prediction())
          + unit;
    }
    return "The "
        + quantity
        + "s of "
        + study.bags(ordered.size())
        + " range from "
        + value(0)
        + " to "
        + value(ordered.size() - 1)
        + unit;
  }

  @Override
  public void tiles(Page page) {
    int count = ordered.size();
    if (count > 0) {
      String middleHalf =
          count < 20 ? "" : "the middle half: " + value(count / 4) + " to " + value(3 * count / 4);
      double median =
          (ordered.get((count - 1) / 2).prediction().value()
                  + ordered.get(count / 2).prediction().value())
              / 2;
      page.tile(
          count > 1 ? "Median" : beats ? "Mean heart rate" : "Estimate",
          Formatting.number(median) + unit,
          middleHalf);
    }
    if (beats) {
      page.tile(
          "Beats",
          Formatting.count(
              study.outcomes().stream().mapToLong(o -> o.prediction().events().size()).sum()),
          "");
    }
  }

  @Override
  public List<Html> overview() {
    if (study.target() instanceof Target.Grades grades) {
      GradeCharts charts = new GradeCharts(study.model(), grades);
      return List.of(
          charts.distribution(ordered, List.of()), charts.featureSpace(study.outcomes()));
    }
    return List.of();
  }

  @Override
  public List<Section> examples() {
    List<ExampleBag> examples = new ArrayList<>();
    if (!ordered.isEmpty()) {
      examples.add(example("Highest", ordered.get(ordered.size() - 1), 1));
      if (ordered.size() > 1 || study.hasLongBags()) {
        examples.add(example("Lowest", ordered.get(0), -1));
      }
    }
    return List.of(
        ExampleBag.section(
            study,
            "Extremes",
            "Where the local answers are highest and lowest. Errors tend to show here first.",
            examples));
  }

  private ExampleBag example(String end, Outcome outcome, int sign) {
    String title = ordered.size() == 1 ? end : end + ": " + estimate(outcome.prediction()) + unit;
    return ExampleBag.of(outcome, title, "", instance -> sign * instance.value());
  }

  @Override
  public Section table() {
    Html table =
        new HtmlTable()
            .text("id")
            .number(Timelines.quantity(study.target()))
            .number(beats ? "beats" : "nearest grade")
            .of(
                study.outcomes().stream().map(Outcome::prediction).toList(),
                p ->
                    List.of(
                        Formatting.name(p.id()),
                        estimate(p),
                        beats ? Formatting.count(p.events().size()) : Formatting.name(p.label())));
    return new Section(
        "Answers", "In the order of the data.", List.of(Section.wide("", "", table)));
  }

  private String value(int rank) {
    return Formatting.number(ordered.get(rank).prediction().value());
  }
}
