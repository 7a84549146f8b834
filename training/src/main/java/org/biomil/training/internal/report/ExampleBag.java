package org.biomil.training.internal.report;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.biomil.data.Bag;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.inference.Instance;
import org.biomil.training.internal.metrics.Outcome;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.Section;

/**
 * One bag to draw.
 *
 * @param finding the class whose local probabilities are drawn; empty for a value
 * @param focus the second around which a long signal is shown
 * @param reference the times of the true events, where they are known
 */
record ExampleBag(
    Outcome outcome, String title, String finding, double focus, List<Double> reference) {
  /** How many of one kind a page shows. */
  static final int COUNT = 3;

  private static final double SLOT_SECONDS = 30;

  /** An example around the instance that is highest by {@code score}. */
  static ExampleBag of(
      Outcome outcome, String title, String finding, ToDoubleFunction<Instance> score) {
    double focus =
        moments(outcome, score, 1).stream().mapToDouble(ExampleBag::middle).findAny().orElse(0);
    return new ExampleBag(outcome, title, finding, focus, List.of());
  }

  /** The highest instances of a signal by {@code score}, each from another half minute. */
  static List<Instance> moments(Outcome outcome, ToDoubleFunction<Instance> score, int most) {
    List<Instance> instances = outcome.prediction().instances();
    if (!(outcome.bag().content() instanceof Segment)) {
      return List.of();
    }
    int slots = (int) Math.max(1, ScoredDataset.span(outcome.bag()).duration() / SLOT_SECONDS);
    return Shortlist.varied(
        instances,
        score,
        i -> Long.toString((long) (middle(i) / SLOT_SECONDS)),
        Math.min(most, slots));
  }

  static double middle(Instance instance) {
    return instance.span().map(span -> (span.start() + span.end()) / 2).orElse(0.0);
  }

  ExampleBag at(double second) {
    return new ExampleBag(outcome, title, finding, second, reference);
  }

  ExampleBag withReference(List<Double> times) {
    return new ExampleBag(outcome, title, finding, focus, times);
  }

  /** The cards of {@code examples}. */
  static Section section(
      ScoredDataset study, String title, String introduction, List<ExampleBag> examples) {
    return new Section(
        title, introduction, examples.stream().map(example -> example.card(study)).toList());
  }

  private Html card(ScoredDataset study) {
    Bag bag = outcome.bag();
    String caption =
        "Id "
            + Formatting.name(bag.id())
            + bag.subject().map(s -> ", subject " + Formatting.name(s)).orElse("");
    if (!(bag.content() instanceof Segment)) {
      return Section.wide(title, caption, InstanceContributions.of(study.model(), this));
    }
    WaveformChart waveform = new WaveformChart(study.model(), this);
    Span window = waveform.window();
    return Section.wide(
        title,
        caption
            + ", "
            + Formatting.clock(window.start())
            + " to "
            + Formatting.clock(window.end())
            + " of "
            + Formatting.file(bag.segment().recording().name()),
        waveform.html());
  }
}
