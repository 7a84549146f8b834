package org.biomil.training.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.biomil.data.Episode;
import org.biomil.data.Span;
import org.biomil.data.internal.labels.Spans;
import org.biomil.inference.internal.ScoredBag;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.metrics.ClassTimeline;
import org.biomil.training.internal.metrics.ConfusionCounts;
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

/** What pages show of episodes and burdens. */
final class EpisodeSections {
  private static final int MOST_CLASSES = 4;
  private static final int MOST_LISTED = 10;
  private static final int LANE = 22;

  private record Found(String id, Episode episode) {
    double seconds() {
      return episode.end() - episode.start();
    }
  }

  private record Row(ClassTimeline timeline, ConfusionCounts seconds, ConfusionCounts episodes) {}

  private EpisodeSections() {}

  /** For each class, a band of its episodes in one recording above a band of the reference's. */
  static List<Chart> lanes(ScoredDataset study, Axis time, List<Outcome> recording) {
    List<Chart> lanes = new ArrayList<>();
    List<ClassTimeline> references = ClassTimeline.all(study.references(), recording);
    for (String name : findings(study)) {
      List<Span> found = ClassTimeline.found(name, recording);
      List<ClassTimeline> own =
          references.stream()
              .filter(r -> r.name().equals(name) && r.reference().lasting())
              .toList();
      if ((found.isEmpty() && own.isEmpty()) || lanes.size() == MOST_CLASSES) {
        continue;
      }
      Axis band = new Axis("episodes of " + Formatting.label(name), 0, own.size() + 1, List.of());
      Chart lane = new Chart(time, band).height(LANE * (own.size() + 1));
      lane.bars("found", MarkStyle.ORANGE, bars(found, own.size()));
      own.forEach(
          one ->
              lane.bars(
                  "reference, never shown to the model", MarkStyle.BLACK, bars(one.expected(), 0)));
      lanes.add(lane);
    }
    return lanes;
  }

  private static List<Bar> bars(List<Span> spans, int row) {
    return spans.stream().map(s -> new Bar(s.start(), s.end(), row + 0.1, row + 0.9)).toList();
  }

  /** The seconds that are in an episode of the model or of the reference. */
  static double seconds(ScoredDataset study, List<Outcome> recording) {
    List<Span> spans = new ArrayList<>();
    findings(study).forEach(name -> spans.addAll(ClassTimeline.found(name, recording)));
    ClassTimeline.all(study.references(), recording).forEach(one -> spans.addAll(one.expected()));
    return Spans.seconds(Spans.union(spans));
  }

  /** Adds the burden of each state. */
  static void tiles(ScoredDataset study, Page page) {
    double usable = study.outcomes().stream().mapToDouble(EpisodeSections::usable).sum();
    for (String name : findings(study).stream().filter(n -> isState(study, n)).toList()) {
      double seconds =
          study.outcomes().stream()
              .mapToDouble(o -> o.prediction().burden().getOrDefault(name, 0.0) * usable(o))
              .sum();
      page.tile(
          "Burden of " + Formatting.label(name),
          Formatting.percent(Math.min(1, seconds / usable)),
          Formatting.duration(seconds) + " of the usable time");
    }
  }

  /** The longest episodes in long recordings. */
  static Section longest(ScoredDataset study) {
    List<Found> all =
        study.outcomes().stream()
            .flatMap(o -> o.prediction().episodes().stream().map(e -> new Found(o.bag().id(), e)))
            .sorted(Comparator.comparingDouble(found -> -found.seconds()))
            .toList();
    Html table =
        new HtmlTable()
            .text("id")
            .text("class")
            .number("start")
            .number("length")
            .number("probability")
            .optional()
            .of(
                all.stream().limit(MOST_LISTED).toList(),
                found ->
                    List.of(
                        Formatting.name(found.id),
                        Formatting.name(found.episode.label()),
                        Formatting.clock(found.episode.start()),
                        Formatting.duration(found.seconds()),
                        Formatting.probability(found.episode.score())));
    return new Section(
        "Episodes",
        all.size() > MOST_LISTED ? "The longest of " + Formatting.count(all.size()) + "." : "",
        all.isEmpty() || !study.hasLongBags() ? List.of() : List.of(Section.wide("", "", table)));
  }

  /** The burden beside the reference's in each recording where either has episodes. */
  static Section againstReference(ScoredDataset study) {
    List<Row> rows =
        ClassTimeline.all(study.references(), study.outcomes()).stream()
            .filter(one -> one.reference().lasting())
            .map(one -> new Row(one, one.seconds(), one.episodes()))
            .filter(row -> !Double.isNaN(row.seconds.f1()))
            .sorted(Comparator.comparingDouble(r -> -r.seconds.misses() - r.seconds.falseAlarms()))
            .toList();
    Html table =
        new HtmlTable()
            .text("recording")
            .text("class")
            .optional()
            .number("burden found")
            .number("reference burden")
            .number("F1 over seconds")
            .number("episodes found")
            .optional()
            .number("reference episodes")
            .optional()
            .of(rows, EpisodeSections::cells);
    return new Section(
        "Episodes",
        "Each recording in which the model or the reference has episodes, by falling seconds of disagreement. Burden is the share of the usable time.",
        rows.isEmpty() ? List.of() : List.of(Section.wide("", "", table)));
  }

  private static List<?> cells(Row row) {
    ConfusionCounts seconds = row.seconds;
    double usable = Spans.seconds(row.timeline.usable());
    return List.of(
        Formatting.file(row.timeline.outcomes().get(0).bag().segment().recording().name()),
        Formatting.name(row.timeline.name()),
        Formatting.percent(Math.min(1, (seconds.hits() + seconds.falseAlarms()) / usable)),
        Formatting.percent(Math.min(1, (seconds.hits() + seconds.misses()) / usable)),
        Formatting.fixed(seconds.f1(), 3),
        Formatting.count(row.episodes.hits() + row.episodes.falseAlarms()),
        Formatting.count(row.episodes.hits() + row.episodes.misses()));
  }

  /** The headline of an evaluation that has only annotations to go by. */
  static String answer(Map<String, Double> metrics) {
    boolean events = metrics.containsKey("event_f1");
    String key = events ? "event" : "episode_seconds";
    if (!metrics.containsKey(key + "_sensitivity")) {
      return metrics.containsKey(key + "_f1")
          ? "The reference has no findings, so all that the model found is false"
          : "Neither the model nor the reference has any finding";
    }
    return "The model found "
        + Formatting.percent(metrics.getOrDefault(key + "_sensitivity", Double.NaN))
        + (events ? " of the reference events" : " of the time in reference episodes")
        + ", and "
        + Formatting.percent(metrics.getOrDefault(key + "_precision", Double.NaN))
        + " of what it found was right";
  }

  /** Says which reference labels each class was scored against. */
  static void noteReferences(ScoredDataset study, Page page) {
    String pairs =
        study.references().byClass().entrySet().stream()
            .limit(HtmlTable.MOST_ROWS)
            .map(
                entry ->
                    Formatting.label(entry.getKey())
                        + " against the "
                        + (entry.getValue().lasting() ? "episodes" : "events")
                        + " labelled "
                        + Formatting.list(
                            entry.getValue().labels().stream().map(Formatting::label).toList()))
            .collect(Collectors.joining("; "));
    if (!pairs.isEmpty()) {
      page.note("Reference", "The model was scored for " + pairs + ".");
    }
  }

  private static double usable(Outcome outcome) {
    return outcome.prediction() instanceof ScoredBag scored ? Spans.seconds(scored.usable()) : 0;
  }

  private static boolean isState(ScoredDataset study, String name) {
    return study.outcomes().get(0).prediction() instanceof ScoredBag s && s.isState(name);
  }

  private static List<String> findings(ScoredDataset study) {
    return study.target() instanceof Target.Classes classes ? classes.findings() : List.of();
  }
}
