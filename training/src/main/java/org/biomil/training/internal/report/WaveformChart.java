package org.biomil.training.internal.report;

import static org.biomil.training.internal.report.html.Html.tag;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.biomil.data.Bag;
import org.biomil.data.Channel;
import org.biomil.data.Event;
import org.biomil.data.Recording;
import org.biomil.data.Span;
import org.biomil.inference.Instance;
import org.biomil.inference.Prediction;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.ScoredBag;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.metrics.Matching;
import org.biomil.training.internal.report.chart.Axis;
import org.biomil.training.internal.report.chart.Bar;
import org.biomil.training.internal.report.chart.Chart;
import org.biomil.training.internal.report.chart.MarkStyle;
import org.biomil.training.internal.report.chart.Point;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;

/** A stretch of an example's signal with its events, above the model's local answers. */
final class WaveformChart {
  private static final int MOST_CHANNELS = 4;
  private static final int MOST_SAMPLES = 200_000;
  private static final int FEWEST_SAMPLES = 500;
  private static final int MOST_MARKS = 80;
  private static final int ROOM_FOR_LABELS = 40;
  private static final double SECONDS = 10;
  private static final double WHOLE_SECONDS = 15;
  private static final int LANE = 64;

  private final FittedModel model;
  private final ExampleBag example;
  private final Prediction prediction;
  private final Recording recording;
  private final Span window;
  private final Axis time;

  WaveformChart(FittedModel model, ExampleBag example) {
    this.model = model;
    this.example = example;
    prediction = example.outcome().prediction();
    Bag bag = model.description().inputs().select(List.of(example.outcome().bag())).get(0);
    recording = bag.segment().recording();
    window = window(ScoredDataset.span(bag), recording.channels().get(0).rate(), example.focus());
    time = Axis.time(window);
  }

  /** All of a short bag; of a long one, the seconds around {@code focus}. */
  private static Span window(Span bag, double rate, double focus) {
    double length =
        bag.duration() <= WHOLE_SECONDS ? bag.duration() : Math.max(SECONDS, FEWEST_SAMPLES / rate);
    length = Math.min(bag.duration(), Math.min(length, MOST_SAMPLES / rate));
    double start = length >= SECONDS ? Math.rint(focus - length / 2) : focus - length / 2;
    start = Math.max(bag.start(), Math.min(start, bag.end() - length));
    return new Span(start, start + length);
  }

  Span window() {
    return window;
  }

  Html html() {
    int channels = Math.min(MOST_CHANNELS, recording.channels().size());
    List<Event> events =
        prediction.events().stream()
            .filter(e -> window.contains(e.time()))
            .limit(MOST_MARKS)
            .toList();
    List<Chart> charts = new ArrayList<>();
    for (int c = 0; c < channels; c++) {
      charts.add(channel(c, events).height(channels == 1 ? 150 : 80));
    }
    for (Event event : events) {
      boolean named =
          !example.finding().isEmpty()
              && events.size() * (2 + Math.min(12, event.label().length())) <= ROOM_FOR_LABELS;
      charts
          .get(0)
          .flag(
              example.finding().isEmpty() ? "found beat" : "detection",
              event.time(),
              named ? Formatting.clip(event.label(), 12) : "");
    }
    example.reference().stream()
        .filter(window::contains)
        .limit(MOST_MARKS)
        .forEach(
            second ->
                charts
                    .get(0)
                    .ring(
                        example.finding().isEmpty()
                            ? "reference beat"
                            : "reference event, never shown to the model",
                        second));
    List<Instance> instances =
        prediction.instances().stream()
            .filter(
                i ->
                    i.span()
                        .filter(s -> s.end() > window.start() && s.start() < window.end())
                        .isPresent())
            .toList();
    if (!instances.isEmpty()) {
      charts.add(
          example.finding().isEmpty()
              ? values(instances).height(LANE + 20)
              : probabilities(instances).height(LANE));
    }
    return Html.join(
        Chart.stack(charts),
        channels < recording.channels().size()
            ? tag(
                "p.detail",
                "The first " + channels + " of " + recording.channels().size() + " channels.")
            : Html.NONE);
  }

  private Chart channel(int index, List<Event> events) {
    Channel channel = recording.channels().get(index);
    long from = Math.min(channel.samples(), (long) Math.ceil(window.start() * channel.rate()));
    long to = Math.min(channel.samples(), (long) Math.ceil(window.end() * channel.rate()));
    double[] samples = recording.read(index, from, (int) Math.max(0, to - from));
    Axis tight = Axis.around("", Arrays.stream(samples));
    double room = tight.length() / 12;
    String unit = channel.unit().isEmpty() ? "unit not stated" : Formatting.name(channel.unit());
    Chart chart =
        new Chart(
            time,
            Axis.between(
                    Formatting.name(channel.name()) + " (" + unit + ")",
                    tight.low() - room,
                    tight.high() + room)
                .sparse());
    Timelines.shadeUnusable(chart, window, prediction.unusable());
    chart.shade(
        "episode",
        MarkStyle.ORANGE,
        prediction.episodes().stream()
            .filter(e -> e.label().equals(example.finding()) && isState(e.label()))
            .filter(e -> e.end() > window.start() && e.start() < window.end())
            .map(e -> Bar.band(e.start(), e.end()))
            .toList());
    if (!example.finding().isEmpty()) {
      double reach = Matching.TOLERANCE;
      chart.shade(
          "",
          MarkStyle.ORANGE,
          events.stream().map(e -> Bar.band(e.time() - reach, e.time() + reach)).toList());
    }
    return chart.line(
        "",
        MarkStyle.BLACK.thin(),
        Point.series(from / channel.rate(), 1 / channel.rate(), samples));
  }

  private boolean isState(String name) {
    return prediction instanceof ScoredBag scored && scored.isState(name);
  }

  private Chart probabilities(List<Instance> instances) {
    Map<Boolean, List<Bar>> bars =
        instances.stream()
            .collect(
                Collectors.partitioningBy(
                    instance -> ClassExamples.calls(instance, example.finding()),
                    Collectors.mapping(
                        instance -> bar(instance, instances.size()), Collectors.toList())));
    Chart chart =
        new Chart(
            time,
            Axis.unit("local probability of " + Formatting.label(example.finding())).sparse());
    model.threshold().ifPresent(threshold -> chart.level("threshold", MarkStyle.GUIDE, threshold));
    return chart
        .bars("", MarkStyle.BLUE, bars.getOrDefault(false, List.of()))
        .bars("", MarkStyle.ORANGE, bars.getOrDefault(true, List.of()));
  }

  private Chart values(List<Instance> instances) {
    DoubleStream values =
        instances.stream().flatMapToDouble(i -> DoubleStream.of(i.value(), i.lower(), i.upper()));
    Target target = model.description().target();
    if (target instanceof Target.Grades grades) {
      values = DoubleStream.concat(values, grades.values().stream().mapToDouble(value -> value));
    }
    return new Chart(time, Axis.around("local " + Timelines.quantity(target), values).sparse())
        .shade("interval", MarkStyle.BLUE, instances.stream().map(WaveformChart::interval).toList())
        .dots(
            "",
            MarkStyle.BLUE,
            instances.stream()
                .filter(i -> window.contains(ExampleBag.middle(i)))
                .map(i -> new Point(ExampleBag.middle(i), i.value()))
                .toList());
  }

  private static Bar interval(Instance instance) {
    Span span = instance.span().orElseThrow();
    return new Bar(span.start(), span.end(), instance.lower(), instance.upper());
  }

  /** Short instances are narrowed to stand apart. A long one is not: that would seem to locate. */
  private Bar bar(Instance instance, int count) {
    double length = instance.span().orElseThrow().duration();
    double width =
        length > window.duration() / 4
            ? length
            : Math.min(length, 0.45 * window.duration() / count);
    double middle = ExampleBag.middle(instance);
    return Bar.of(
        middle - width / 2,
        middle + width / 2,
        ClassExamples.probability(instance, example.finding()));
  }
}
