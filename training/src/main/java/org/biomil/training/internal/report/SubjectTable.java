package org.biomil.training.internal.report;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.internal.splits.Subjects;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.metrics.Metrics;
import org.biomil.training.internal.report.chart.Axis;
import org.biomil.training.internal.report.chart.IntervalPlot;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.HtmlTable;
import org.biomil.training.internal.report.html.Section;

/** The chief figure for each subject, the worst first. */
final class SubjectTable {
  private record Row(String name, int bags, IntervalPlot range, String remark) {}

  private SubjectTable() {}

  /** Empty if there is one subject, or if no subject has enough data for an interval. */
  static Section of(ScoredDataset study, EvaluationSections verdict) {
    List<Bag> bags = study.data().bags();
    MetricDisplay figure =
        MetricDisplay.of(study.target(), EvaluationSections.chief(study.target()).get(0));
    int sign = Metrics.lowerIsBetter(figure.key()) ? -1 : 1;
    Collection<List<Integer>> subjects =
        IntStream.range(0, bags.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> Subjects.canonical(ScoredDataset.source(bags.get(i))),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values();
    if (subjects.size() < 2
        || (subjects.size() == bags.size() && !(study.target() instanceof Target.Beats))) {
      return new Section("By subject", "", List.of());
    }
    List<Row> rows =
        subjects.stream()
            .map(
                own ->
                    new Row(
                        ScoredDataset.sourceName(bags.get(own.get(0))),
                        own.size(),
                        verdict.range(own),
                        verdict.remark(own)))
            .sorted(Comparator.comparingDouble(row -> sign * row.range.estimate()))
            .toList();
    Axis axis = IntervalPlot.axis(rows.stream().map(Row::range).toList(), figure);
    Html table =
        new HtmlTable()
            .text("subject")
            .number(study.noun() + "s")
            .optional()
            .number(figure.inSentence())
            .ranges(axis)
            .number("95% interval")
            .optional()
            .number("")
            .optional()
            .of(
                rows,
                row ->
                    List.of(
                        row.name,
                        Formatting.count(row.bags),
                        figure.format(row.range.estimate()),
                        row.range.draw(axis),
                        figure.format(row.range.interval()),
                        row.remark));
    return new Section(
        "By subject",
        "The worst first, since an average can hide a subject for whom the model fails. Each 95% interval takes that subject's results to be independent.",
        List.of(Section.wide("", "", table)));
  }
}
