package org.biomil.training.internal.report;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.biomil.inference.Prediction;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.metrics.Outcome;
import org.biomil.training.internal.report.chart.Axis;
import org.biomil.training.internal.report.chart.Bar;
import org.biomil.training.internal.report.chart.Chart;
import org.biomil.training.internal.report.chart.MarkStyle;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.HtmlTable;
import org.biomil.training.internal.report.html.Page;
import org.biomil.training.internal.report.html.Section;

/** Predicted classes and detections. */
final class ClassFindings implements PredictionSections {
  private static final int MOST_TILES = 4;
  private static final int BINS = 20;

  private final ScoredDataset study;
  private final List<String> findings;
  private final ClassExamples examples;
  private final List<Prediction> predictions;
  private final long detections;

  /** The number of bags by predicted label, the commonest first. */
  private final List<Map.Entry<String, Long>> counts;

  ClassFindings(ScoredDataset study, Target.Classes classes) {
    this.study = study;
    findings = classes.findings();
    examples = new ClassExamples(study, classes);
    predictions = study.outcomes().stream().map(Outcome::prediction).toList();
    detections = predictions.stream().mapToLong(p -> p.events().size()).sum();
    counts =
        predictions.stream()
            .collect(Collectors.groupingBy(Prediction::label, TreeMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .toList();
  }

  @Override
  public String answer() {
    String events = detections == 0 ? "" : ", with " + Formatting.count(detections, "detection");
    if (predictions.size() == 1) {
      return "The model predicts "
          + Formatting.label(predictions.get(0).label())
          + " for this "
          + study.noun()
          + events;
    }
    long found =
        predictions.stream().filter(p -> ClassExamples.calls(p, examples.likeliest(p))).count();
    String what =
        findings.size() <= 3
            ? findings.stream().map(Formatting::label).collect(Collectors.joining(" or "))
            : "a finding";
    return "The model predicts "
        + what
        + " for "
        + Formatting.count(found)
        + " of "
        + study.bags(predictions.size())
        + events;
  }

  @Override
  public void tiles(Page page) {
    if (predictions.size() == 1) {
      Prediction only = predictions.get(0);
      page.tile(
          "Probability of " + Formatting.label(examples.likeliest(only)),
          Formatting.probability(examples.suspicion(only)),
          "");
    } else {
      counts.stream()
          .limit(MOST_TILES)
          .forEach(
              count ->
                  page.tile(
                      "Predicted " + Formatting.label(count.getKey()),
                      Formatting.count(count.getValue()),
                      share(count)));
    }
    if (detections > 0) {
      double hours =
          study.data().bags().stream().mapToDouble(bag -> ScoredDataset.span(bag).duration()).sum()
              / 3600;
      page.tile(
          "Detections",
          Formatting.count(detections),
          Formatting.number(detections / hours) + " per hour");
    }
  }

  @Override
  public List<Html> overview() {
    Axis x =
        Axis.unit(
                "probability of "
                    + (findings.size() == 1
                        ? Formatting.label(findings.get(0))
                        : "the likeliest finding"))
            .percent();
    List<Bar> bars =
        Bar.histogram(predictions.stream().mapToDouble(examples::suspicion), x, BINS, 1);
    Chart chart =
        new Chart(
                x, Axis.fromZero(study.noun() + "s", bars.stream().mapToDouble(Bar::high)).whole())
            .height(170)
            .bars("", MarkStyle.BLUE, bars);
    study
        .model()
        .threshold()
        .ifPresent(threshold -> chart.upright("threshold", MarkStyle.GUIDE, threshold));
    Html table =
        new HtmlTable()
            .text("predicted")
            .number(study.noun() + "s")
            .number("share")
            .of(
                counts,
                count ->
                    List.of(
                        Formatting.name(count.getKey()),
                        Formatting.count(count.getValue()),
                        share(count)));
    return List.of(
        Section.wide(
            "How sure the model is",
            "Those in the middle are the ones to check by eye.",
            chart.html()),
        counts.size() > MOST_TILES ? Section.wide("Answers by class", "", table) : Html.NONE);
  }

  private String share(Map.Entry<String, Long> count) {
    return Formatting.percent((double) count.getValue() / predictions.size());
  }

  @Override
  public List<Section> examples() {
    return Stream.concat(Stream.of(MotorUnitSections.of(study)), examples.unjudged().stream())
        .toList();
  }

  @Override
  public Section table() {
    Html table =
        new HtmlTable()
            .text("id")
            .text("predicted")
            .text("likeliest finding")
            .optional()
            .number("probability")
            .number(detections > 0 ? "detections" : "")
            .of(
                Shortlist.varied(predictions, examples::suspicion, any -> "", predictions.size()),
                p ->
                    List.of(
                        Formatting.name(p.id()),
                        Formatting.name(p.label()),
                        Formatting.name(examples.likeliest(p)),
                        Formatting.probability(examples.suspicion(p)),
                        detections > 0 ? Formatting.count(p.events().size()) : ""));
    return new Section(
        "Answers",
        "By falling probability of the likeliest finding.",
        List.of(Section.wide("", "", table)));
  }
}
