package org.biomil.training.internal.report;

import static org.biomil.training.internal.report.html.Html.tag;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.biomil.data.Dataset;
import org.biomil.inference.Model;
import org.biomil.inference.internal.Decision;
import org.biomil.inference.internal.FittedModel;
import org.biomil.networks.internal.Target;
import org.biomil.training.Evaluation;
import org.biomil.training.Interval;
import org.biomil.training.internal.metrics.Bootstrap;
import org.biomil.training.internal.metrics.Metrics;
import org.biomil.training.internal.metrics.Outcome;
import org.biomil.training.internal.metrics.ReferenceLabels;
import org.biomil.training.internal.report.chart.IntervalPlot;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.HtmlTable;
import org.biomil.training.internal.report.html.Page;
import org.biomil.training.internal.report.html.Section;

/** The report of a model on labelled data. */
public final class EvaluationPage {
  private static final char NO_BREAK = 0xA0;

  private static final int MOST_REDRAWN = 2000;

  private EvaluationPage() {}

  /** The page for {@code evaluation}, which scored {@code model} on {@code data}. */
  public static String html(Model model, Dataset data, Evaluation evaluation) {
    ReferenceLabels references =
        ReferenceLabels.of(
            FittedModel.of(model).description().target(),
            Outcome.of(data.bags(), evaluation.predictions()),
            evaluation.referenceLabels());
    ScoredDataset all = ScoredDataset.of(model, data, evaluation.predictions(), references);
    String kind = "Evaluation of " + Formatting.name(model.name());
    return all.answered()
        .map(study -> page(kind, study, all, evaluation))
        .orElseGet(() -> UnusableBags.page(kind, all))
        .html();
  }

  private static Page page(
      String kind, ScoredDataset study, ScoredDataset all, Evaluation evaluation) {
    Map<String, Double> metrics = evaluation.metrics();
    Optional<EvaluationSections> verdict =
        Outcome.anyLabelled(study.outcomes()) || !(study.target() instanceof Target.Classes)
            ? Optional.of(EvaluationSections.of(study))
            : Optional.empty();
    Map<String, Interval> intervals =
        verdict.map(EvaluationSections::intervals).orElseGet(() -> intervals(study));
    Page page =
        new Page(
            kind,
            verdict.map(v -> v.answer(metrics)).orElseGet(() -> EpisodeSections.answer(metrics)));
    evaluation.warnings().forEach(page::warnOfOverlap);
    page.warnOfTraining(study.model().description().provenance());
    UnusableBags.warn(page, all.outcomes(), all.noun());
    page.lead(
        "The model was tested on "
            + study.describe()
            + (evaluation.warnings().isEmpty()
                ? "; no overlap with its training data was found. "
                : ". ")
            + verdict.map(v -> v.context(metrics)).orElse(""));
    EpisodeSections.noteReferences(study, page);
    page.noteIfSimulated(all.data().bags());
    for (String key : EvaluationSections.chief(study.target())) {
      MetricDisplay figure = MetricDisplay.of(study.target(), key);
      if (metrics.containsKey(key)) {
        String interval = figure.format(intervals.getOrDefault(key, IntervalPlot.UNKNOWN));
        boolean mean =
            isAveraged(study.target()) && Set.of("sensitivity", "specificity", "auc").contains(key);
        page.tile(
            mean ? "Mean " + figure.inSentence() : figure.name(),
            figure.format(metrics),
            interval.isEmpty() ? "" : "95% interval " + interval.replace(' ', NO_BREAK));
      }
    }
    verdict.ifPresent(v -> v.sections(metrics).forEach(page::add));
    Section episodes = EpisodeSections.againstReference(study);
    if ((study.hasLongBags() || !episodes.cards().isEmpty())
        && !(study.target() instanceof Target.Beats)) {
      page.add(Timelines.of(all));
    }
    page.add(episodes);
    verdict.ifPresent(v -> page.add(SubjectTable.of(study, v)));
    page.add(UnusableBags.section(all));
    page.add(figures(study.target(), metrics, intervals));
    page.add(LearningCurves.of(study.model().description().provenance()));
    page.add(ModelSections.provenance(study.model(), ModelSections.facts("test data", all.data())));
    return page;
  }

  /** For bags without labels. Redrawing every event of days of signal would take minutes. */
  private static Map<String, Interval> intervals(ScoredDataset study) {
    boolean quick =
        study.outcomes().size() <= MOST_REDRAWN
            && study.outcomes().stream()
                    .mapToLong(
                        o -> o.prediction().events().size() + o.prediction().episodes().size())
                    .sum()
                <= MOST_REDRAWN;
    return quick
        ? Bootstrap.intervals(
            List.of(study.outcomes()),
            drawn -> Metrics.of(study.target(), drawn, study.references()))
        : Map.of();
  }

  private static boolean isAveraged(Target target) {
    return target instanceof Target.Classes && !Decision.isBinary(target);
  }

  private static Section figures(
      Target target, Map<String, Double> metrics, Map<String, Interval> intervals) {
    Html table =
        new HtmlTable()
            .text("figure")
            .number("value")
            .number(intervals.isEmpty() ? "" : "95% interval")
            .text("meaning")
            .optional()
            .text("key")
            .optional()
            .of(
                metrics.keySet().stream().map(key -> MetricDisplay.of(target, key)).toList(),
                figure ->
                    List.of(
                        figure.name(),
                        figure.format(metrics),
                        figure.format(intervals.getOrDefault(figure.key(), IntervalPlot.UNKNOWN)),
                        figure.meaning(),
                        tag("code", Formatting.name(figure.key()))));

    return new Section(
        "All figures",
        (intervals.isEmpty()
                ? "There are no intervals, which take two or more subjects and are skipped for very large data."
                : "The intervals come from drawing whole subjects with replacement. With few subjects they tend to be too narrow.")
            + (isAveraged(target) && metrics.containsKey("accuracy")
                ? " Sensitivity, specificity, precision, F1 and AUC are means over the classes."
                : ""),
        List.of(Section.wide("", "", table)));
  }
}
