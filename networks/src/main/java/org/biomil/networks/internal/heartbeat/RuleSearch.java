package org.biomil.networks.internal.heartbeat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.biomil.data.Event;
import org.biomil.data.internal.beats.Pairing;
import org.biomil.data.internal.beats.SensorDelay;
import org.biomil.data.internal.threads.Parallel;

/** Finds the threshold and the two lengths of voting with the best F1 on the training beats. */
public final class RuleSearch {
  private static final int[] NEIGHBOURHOODS = {25, 10, 15, 20, 30, 40, 50};
  private static final int[] REFRACTORY = {27, 33, 40, 47, 55, 65, 75};
  private static final double[] QUANTILES = {
    0.1, 0.3, 0.4, 0.5, 0.6, 0.65, 0.7, 0.75, 0.8, 0.84, 0.87, 0.9, 0.93
  };
  private static final double WORTHWHILE = 0.002;

  private final HeartbeatAnalysis analysis;
  private final List<FittedView> views;
  private final RhythmPrior expectation;
  private final List<Example[]> subjects;

  /** A lesson, and the confidences of its excerpt in each view. */
  public record Example(TrainingExcerpt lesson, List<Confidences> confidences) {}

  /** A search on the training excerpts. */
  public RuleSearch(
      HeartbeatAnalysis analysis,
      List<FittedView> views,
      RhythmPrior expectation,
      List<Example[]> subjects) {
    this.analysis = analysis;
    this.views = views;
    this.expectation = expectation;
    this.subjects = subjects;
  }

  /** The rule of that kind. A sequence has nothing to choose: its evidence scales itself. */
  public BeatRule best(HeartbeatSettings.Choice choice) {
    return choice == HeartbeatSettings.Choice.VOTING
        ? voting()
        : new BeatRule(analysis, views, expectation, choice, BeatRule.USUAL_SHARE, 0, 0);
  }

  /** The threshold and refractory time come first, at the paper's neighbourhood. */
  private BeatRule voting() {
    double[] ratios =
        subjects.stream()
            .flatMap(Arrays::stream)
            .flatMap(example -> Arrays.stream(example.confidences().get(0).ratios()))
            .flatMapToDouble(Arrays::stream)
            .sorted()
            .toArray();
    List<BeatRule> rules = new ArrayList<>();
    for (int refractory : REFRACTORY) {
      for (double share : QUANTILES) {
        rules.add(voting(ratios[(int) (share * ratios.length)], NEIGHBOURHOODS[0], refractory));
      }
    }
    BeatRule first = best(rules);
    return best(
        Arrays.stream(NEIGHBOURHOODS)
            .mapToObj(n -> voting(first.threshold(), n, first.refractory()))
            .toList());
  }

  private BeatRule voting(double threshold, int neighbourhood, int refractory) {
    return new BeatRule(
        analysis,
        views,
        expectation,
        HeartbeatSettings.Choice.VOTING,
        threshold,
        neighbourhood,
        refractory);
  }

  /** Earlier rules win unless clearly beaten. */
  private BeatRule best(List<BeatRule> rules) {
    double[] scores = new double[rules.size()];
    Parallel.forEach(scores.length, r -> scores[r] = f1(rules.get(r)));
    int best = 0;
    for (int r = 1; r < scores.length; r++) {
      best = scores[r] > scores[best] + WORTHWHILE ? r : best;
    }
    return rules.get(best);
  }

  /** Lays the cores of each subject's lessons end to end, and pairs the beats in them. */
  public double f1(BeatRule rule) {
    long paired = 0;
    long total = 0;

    for (Example[] examples : subjects) {
      DoubleStream.Builder wanted = DoubleStream.builder();
      DoubleStream.Builder found = DoubleStream.builder();
      for (int i = 0; i < examples.length; i++) {
        TrainingExcerpt lesson = examples[i].lesson();
        Excerpt excerpt = lesson.excerpt();
        double offset = i * Excerpt.CORE_SECONDS - excerpt.core().start();
        Arrays.stream(lesson.taught()).forEach(beat -> wanted.add(excerpt.time(beat) + offset));
        for (Event beat : rule.beats(examples[i].confidences())) {
          if (excerpt.core().contains(beat.time())) {
            found.add(beat.time() + offset);
          }
        }
      }
      double[] reference = wanted.build().toArray();
      double[] beats = found.build().toArray();
      double delay = SensorDelay.between(reference, beats);
      Arrays.setAll(reference, r -> reference[r] + delay);
      paired +=
          Arrays.stream(Pairing.of(reference, beats, Pairing.TOLERANCE))
              .filter(b -> b >= 0)
              .count();
      total += reference.length + beats.length;
    }
    return 2.0 * paired / Math.max(1, total);
  }
}
