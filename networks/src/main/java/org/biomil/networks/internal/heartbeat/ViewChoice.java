package org.biomil.networks.internal.heartbeat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.biomil.data.Bag;
import org.biomil.data.Channel;
import org.biomil.data.internal.beats.ReferenceChannel;
import org.biomil.data.internal.threads.Parallel;

/**
 * The band of the waveform and that of the envelope, chosen from the training data. A view is as
 * good as its margin: how far the match with the other beats' mean at each beat exceeds the best
 * match before the next, in standard deviations of that difference. Noise has a margin of about
 * -0.7.
 *
 * @param views the best waveform, the best envelope, or both in that order
 * @param margins theirs
 */
public record ViewChoice(List<BandView> views, List<Double> margins) {
  private static final int MOST_BAGS = 6;
  private static final int MOST_EXCERPTS = 12;
  private static final int FEWEST_EXCERPTS = 4;
  private static final int FEWEST_BEATS = 4;

  /** Ticks within which a peak is the beat's own, and beyond which it is a rival. */
  private static final int OWN = 3;

  private static final int RIVAL = 15;

  private static final double LEAST_SPREAD = 0.1;

  /**
   * The margins of a view that shows nothing, that shows beats faintly, and that shows them well.
   */
  private static final double BLANK = -0.5;

  private static final double FAINT = -0.25;
  private static final double CLEAR = 1.3;

  /** By how much another band must beat the paper's. */
  private static final double BETTER = 1.2;

  private static final double LEAST_WEIGHT = 0.2;

  /** The bands that suit the {@code training} signals. */
  public static ViewChoice of(List<Bag> training, HeartbeatSettings sensing) {
    double rate =
        training.stream()
            .flatMap(bag -> bag.segment().recording().channels().stream())
            .mapToDouble(Channel::rate)
            .max()
            .orElseThrow();
    BandView usual = sensing.views().get(0);
    Map<BandView, Double> scores = new LinkedHashMap<>();
    sensing.views().stream()
        .filter(view -> view.equals(usual) || 3 * view.low() < rate)
        .forEach(view -> scores.put(view, margin(training, sensing, view)));
    ToDoubleFunction<BandView> margin = view -> scores.getOrDefault(view, BLANK);
    Comparator<BandView> clearer = Comparator.comparingDouble(margin);
    BandView best =
        scores.keySet().stream().filter(view -> !view.envelope()).max(clearer).orElse(usual);
    BandView wave =
        margin.applyAsDouble(best) < BETTER * margin.applyAsDouble(usual) ? usual : best;
    BandView envelope =
        scores.keySet().stream().filter(BandView::envelope).max(clearer).orElse(wave);
    ViewChoice both =
        new ViewChoice(
            List.of(wave, envelope),
            List.of(margin.applyAsDouble(wave), margin.applyAsDouble(envelope)));
    int lead = clearer.compare(wave, envelope) >= 0 ? 0 : 1;
    // Slow waves that show well leave their own envelope nothing to add.
    boolean slow = wave.high() <= BandView.SLOW && envelope.high() <= 2 * BandView.SLOW;
    boolean enough = lead == 0 && (wave.equals(envelope) || (slow && both.margin() > CLEAR));
    return enough
            || both.weight(1 - lead) < LEAST_WEIGHT
            || sensing.choice() == HeartbeatSettings.Choice.VOTING
        ? new ViewChoice(List.of(both.views.get(lead)), List.of(both.margin()))
        : both;
  }

  private double margin() {
    return margins.stream().mapToDouble(Double::doubleValue).max().orElseThrow();
  }

  /** The say of view number {@code v}, which is 1 for the clearest. */
  public double weight(int v) {
    return say(margins.get(v)) / say(margin());
  }

  /** Two views that both leave no doubt have an equal say. */
  private static double say(double margin) {
    return Math.max(LEAST_SPREAD, Math.min(2 * CLEAR, margin) - BLANK);
  }

  /** Whether each beat can be aligned by itself. A faint, fast wave would be aligned with noise. */
  public boolean snaps() {
    return views.get(0).high() <= BandView.SLOW || margins.get(0) > CLEAR;
  }

  /** Whether any view shows the reference beats at all. */
  public boolean showsBeats() {
    return margin() > FAINT;
  }

  /** The {@link RhythmPrior#leniency()} for beats as faint as these. */
  public double leniency() {
    return showsBeats() ? Math.max(0, Math.min(1, CLEAR - margin())) : 0;
  }

  /** The margin over a few excerpts of a few bags, spread evenly; clear if it cannot be told. */
  private static double margin(List<Bag> training, HeartbeatSettings sensing, BandView view) {
    HeartbeatAnalysis analysis = HeartbeatAnalysis.of(sensing, List.of(view));
    SummaryStatistics leads = new SummaryStatistics();
    int bags = Math.min(MOST_BAGS, training.size());
    for (int b = 0; b < bags; b++) {
      Bag bag = training.get(b * training.size() / bags);
      double[] times = ReferenceChannel.times(bag);
      int count = Excerpt.count(bag.segment());
      TrainingExcerpt[] lessons =
          new TrainingExcerpt
              [Math.max(0, Math.min(count, Math.max(FEWEST_EXCERPTS, MOST_EXCERPTS / bags)))];
      Parallel.forEach(
          lessons.length,
          i ->
              lessons[i] =
                  TrainingExcerpt.of(
                      Excerpt.of(
                          bag.segment(), (int) ((long) i * count / lessons.length), analysis, view),
                      times));
      if (lessons.length > 0) {
        ReferenceAlignment.of(List.of(lessons), false)
            .lessons()
            .forEach(lesson -> addLeads(lesson, leads));
      }
    }
    return leads.getN() < FEWEST_BEATS
        ? CLEAR
        : leads.getMean() / Math.hypot(leads.getStandardDeviation(), LEAST_SPREAD);
  }

  private static void addLeads(TrainingExcerpt lesson, SummaryStatistics leads) {
    Excerpt excerpt = lesson.excerpt();
    int[] beats =
        Arrays.stream(lesson.reference()).filter(b -> b >= 0 && b < excerpt.length()).toArray();
    if (beats.length < FEWEST_BEATS) {
      return;
    }
    float[] match = new LocalTemplate(excerpt, 0, excerpt.length(), beats).correlate();
    int own = excerpt.samples(OWN);
    int rival = excerpt.samples(RIVAL);
    for (int b = 0; b + 1 < beats.length; b++) {
      if (lesson.counts(beats[b]) && beats[b + 1] - beats[b] > 2 * rival) {
        leads.addValue(
            match[EvidenceCurves.highest(match, beats[b] - own, beats[b] + own + 1)]
                - match[EvidenceCurves.highest(match, beats[b] + rival, beats[b + 1] - rival)]);
      }
    }
  }
}
