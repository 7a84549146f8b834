package org.biomil.training.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.biomil.data.Event;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.data.internal.splits.Fingerprints;
import org.biomil.inference.Instance;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.metrics.Outcome;
import org.biomil.training.internal.report.chart.Axis;
import org.biomil.training.internal.report.chart.Bar;
import org.biomil.training.internal.report.chart.Chart;
import org.biomil.training.internal.report.chart.MarkStyle;
import org.biomil.training.internal.report.chart.Point;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.Section;

/** What a model said over the course of long recordings. */
final class Timelines {
  private static final int MOST_RECORDINGS = 4;
  private static final int BINS = 300;
  private static final double SHORTEST_SECONDS = 30;
  private static final int[] COUNTING_SECONDS = {10, 60, 600, 3600, 86_400};

  private Timelines() {}

  /** The recordings with the most detections; the bags of one recording are shown together. */
  static Section of(ScoredDataset study) {
    List<List<Outcome>> recordings =
        study.outcomes().stream()
            .filter(outcome -> outcome.bag().content() instanceof Segment)
            .collect(
                Collectors.groupingBy(
                    o -> Fingerprints.source(o.bag()), LinkedHashMap::new, Collectors.toList()))
            .values()
            .stream()
            .filter(own -> span(own).duration() > SHORTEST_SECONDS)
            .toList();
    return new Section(
        "Over time",
        recordings.size() > MOST_RECORDINGS
            ? MOST_RECORDINGS
                + " of "
                + Formatting.count(recordings.size())
                + " recordings; those with the most findings."
            : "",
        Shortlist.varied(
                recordings,
                own -> events(own).count() + EpisodeSections.seconds(study, own),
                own -> "",
                MOST_RECORDINGS)
            .stream()
            .map(own -> card(study, own))
            .toList());
  }

  /** The name and unit of a value that is not a class. */
  static String quantity(Target target) {
    return target instanceof Target.Beats ? "heart rate (bpm)" : "estimate (units of the labels)";
  }

  /** From the earliest start to the latest end. */
  static Span whole(List<Span> spans) {
    return new Span(
        spans.stream().mapToDouble(Span::start).min().orElseThrow(),
        spans.stream().mapToDouble(Span::end).max().orElseThrow());
  }

  static void shadeUnusable(Chart chart, Span window, List<Span> unusable) {
    chart.shade(
        "unusable",
        MarkStyle.GREY,
        unusable.stream()
            .filter(s -> s.end() > window.start() && s.start() < window.end())
            .map(s -> Bar.band(s.start(), s.end()))
            .toList());
  }

  private static Html card(ScoredDataset study, List<Outcome> outcomes) {
    Span span = span(outcomes);
    Axis time = Axis.time(span);
    List<Instance> instances =
        outcomes.stream()
            .flatMap(o -> o.prediction().instances().stream())
            .filter(i -> i.span().isPresent())
            .toList();
    List<Chart> charts = new ArrayList<>();
    if (study.target() instanceof Target.Classes classes) {
      if (events(outcomes).findAny().isPresent()) {
        charts.add(detections(time, events(outcomes)));
      }
      charts.addAll(EpisodeSections.lanes(study, time, outcomes));
      charts.add(probabilities(time, new ClassExamples(study, classes), instances));
    } else {
      List<Point> means = means(time, instances);
      charts.add(
          new Chart(
                  time, Axis.around(quantity(study.target()), means.stream().mapToDouble(Point::y)))
              .height(150)
              .line("", MarkStyle.BLUE, means));
    }
    List<Span> unusable =
        outcomes.stream().flatMap(o -> o.prediction().unusable().stream()).toList();
    charts.forEach(chart -> shadeUnusable(chart, span, unusable));
    return Section.wide(
        Formatting.file(outcomes.get(0).bag().segment().recording().name()),
        Formatting.duration(span.duration()),
        Chart.stack(charts));
  }

  private static Chart detections(Axis time, DoubleStream events) {
    int seconds =
        Arrays.stream(COUNTING_SECONDS)
            .filter(s -> time.length() / s <= BINS)
            .findFirst()
            .orElse((int) (time.length() / BINS));
    int bins = (int) Math.ceil(time.length() / seconds);
    List<Bar> bars =
        Bar.histogram(
            events, Axis.between("", time.low(), time.low() + (double) bins * seconds), bins, 1);
    return new Chart(
            time,
            Axis.fromZero(
                    "detections per " + Formatting.duration(seconds),
                    bars.stream().mapToDouble(Bar::high))
                .sparse()
                .whole())
        .height(90)
        .bars("", MarkStyle.ORANGE, bars);
  }

  private static Chart probabilities(Axis time, ClassExamples classes, List<Instance> instances) {
    List<Bar> bars =
        instances.stream()
            .map(i -> Bar.of(ExampleBag.middle(i), ExampleBag.middle(i), classes.suspicion(i)))
            .toList();
    return new Chart(time, Axis.unit("highest local probability of a finding").sparse())
        .height(64)
        .bars("", MarkStyle.BLUE, bars);
  }

  /** The mean value in each bin of time, with a gap where no instance reaches. */
  private static List<Point> means(Axis time, List<Instance> instances) {
    double[] sums = new double[BINS];
    int[] counts = new int[BINS];
    for (Instance instance : instances) {
      Span span = instance.span().orElseThrow();
      for (int b = time.bin(span.start(), BINS); b <= time.bin(span.end(), BINS); b++) {
        sums[b] += instance.value();
        counts[b]++;
      }
    }
    Arrays.setAll(sums, b -> sums[b] / counts[b]);
    return Point.series(time.low() + time.length() / BINS / 2, time.length() / BINS, sums);
  }

  private static Span span(List<Outcome> outcomes) {
    return whole(outcomes.stream().map(outcome -> ScoredDataset.span(outcome.bag())).toList());
  }

  private static DoubleStream events(List<Outcome> outcomes) {
    return outcomes.stream()
        .flatMap(o -> o.prediction().events().stream())
        .mapToDouble(Event::time);
  }
}
