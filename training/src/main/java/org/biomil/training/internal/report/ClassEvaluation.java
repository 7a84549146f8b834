package org.biomil.training.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.interval.ConfidenceInterval;
import org.apache.commons.math3.stat.interval.WilsonScoreInterval;
import org.biomil.inference.internal.Decision;
import org.biomil.networks.internal.Target;
import org.biomil.training.Interval;
import org.biomil.training.internal.metrics.ClassMetrics;
import org.biomil.training.internal.metrics.ConfusionCounts;
import org.biomil.training.internal.metrics.OneVersusRest;
import org.biomil.training.internal.report.chart.IntervalPlot;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.HtmlTable;
import org.biomil.training.internal.report.html.Section;

/** How well classes were told apart. */
final class ClassEvaluation implements EvaluationSections {
  private final ScoredDataset study;
  private final Target.Classes classes;
  private final List<OneVersusRest> all;
  private final BitSet right;

  ClassEvaluation(ScoredDataset study, Target.Classes classes) {
    this.study = study;
    this.classes = classes;
    all = OneVersusRest.all(classes, study.outcomes());
    right = ClassMetrics.right(all);
  }

  @Override
  public String answer(Map<String, Double> metrics) {
    if (!Decision.isBinary(classes)) {
      return "The model gave the right "
          + (classes.multiLabel() ? "set of labels" : "class")
          + " for "
          + Formatting.count(right.cardinality())
          + " of "
          + study.bags(study.outcomes().size());
    }
    ConfusionCounts counts = all.get(1).counts();
    double cases = counts.hits() + counts.misses();
    double others = counts.falseAlarms() + counts.rejections();
    String label = Formatting.label(all.get(1).name());
    String alarms = Formatting.count(counts.falseAlarms(), "false alarm");
    if (cases == 0) {
      return "The model raised "
          + alarms
          + " in "
          + study.bags(others)
          + ", none of which is labelled "
          + label;
    }
    return "The model found "
        + Formatting.count(counts.hits())
        + " of "
        + study.bags(cases)
        + " labelled "
        + label
        + (others == 0 ? "" : ", with " + alarms + " among the other " + Formatting.count(others));
  }

  @Override
  public String context(Map<String, Double> metrics) {
    Map<String, Integer> labels = new HashMap<>();
    study
        .data()
        .bags()
        .forEach(bag -> labels.merge(Arrays.toString(classes.indicators(bag)), 1, Integer::sum));
    double size = study.outcomes().size();
    String context =
        "It was right for "
            + Formatting.percent(right.cardinality() / size)
            + "; always giving the commonest label would be right for "
            + Formatting.percent(Collections.max(labels.values()) / size)
            + ".";
    Double found = metrics.get("event_sensitivity");
    Double precision = metrics.get("event_precision");
    return found == null || precision == null
        ? context
        : context
            + " It also located "
            + Formatting.percent(found)
            + " of the single reference events, and "
            + Formatting.percent(precision)
            + " of its detections were true.";
  }

  @Override
  public List<Section> sections(Map<String, Double> metrics) {
    Map<String, OneVersusRest> series = new LinkedHashMap<>();
    all.stream()
        .skip(Decision.isBinary(classes) ? 1 : 0)
        .forEach(one -> series.put(Formatting.name(one.name()), one));
    List<Html> cards = new ArrayList<>();
    cards.add(
        classes.multiLabel()
            ? byLabel()
            : ClassCharts.confusion(
                "Confusion matrix", ClassMetrics.confusion(classes, study.outcomes())));
    cards.addAll(new ClassCharts(series).curves());
    ClassExamples examples = new ClassExamples(study, classes);
    return List.of(
        examples.hits(),
        new Section(
            "Errors and thresholds",
            series.size() > 1 ? "Each curve sets one class against all others." : "",
            cards),
        examples.mistakes());
  }

  private Html byLabel() {
    HtmlTable table =
        new HtmlTable().text("label").number("found").number("missed").number("false alarms");
    return Section.card(
        "Counts by label",
        "",
        table.of(
            all,
            one ->
                List.of(
                    Formatting.name(one.name()),
                    Formatting.count(one.counts().hits()),
                    Formatting.count(one.counts().misses()),
                    Formatting.count(one.counts().falseAlarms()))));
  }

  @Override
  public IntervalPlot range(List<Integer> indices) {
    int hits = (int) indices.stream().filter(right::get).count();
    ConfidenceInterval wilson =
        new WilsonScoreInterval().createInterval(indices.size(), hits, 0.95);
    return new IntervalPlot(
        (double) hits / indices.size(),
        new Interval(
            hits == 0 ? 0 : wilson.getLowerBound(),
            hits == indices.size() ? 1 : wilson.getUpperBound()));
  }

  @Override
  public String remark(List<Integer> indices) {
    if (!Decision.isBinary(classes)) {
      return "";
    }
    OneVersusRest one = all.get(1);
    long cases = indices.stream().filter(i -> one.truth()[i]).count();
    long misses = indices.stream().filter(i -> one.truth()[i] && !one.called()[i]).count();
    long alarms = indices.stream().filter(i -> !one.truth()[i] && one.called()[i]).count();
    return "missed "
        + Formatting.count(misses)
        + " of "
        + Formatting.count(cases)
        + ", "
        + Formatting.count(alarms, "false alarm");
  }

  @Override
  public Map<String, Interval> intervals() {
    return EvaluationSections.bootstrap(study);
  }
}
