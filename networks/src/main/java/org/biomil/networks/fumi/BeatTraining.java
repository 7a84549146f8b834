package org.biomil.networks.fumi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Event;
import org.biomil.data.internal.Parallel;
import org.biomil.data.internal.Warnings;
import org.biomil.data.internal.beats.Pairing;
import org.biomil.data.internal.beats.SensorDelay;
import org.biomil.data.internal.beats.Waves;

/** Turns signals with reference beats into bags, and then finds the best rule for a detector. */
final class BeatTraining {
  private static final double[] SHARES = {BeatRule.USUAL_SHARE, 0.55, 0.65};
  private static final int[] NEIGHBOURHOODS = {25, 10, 15, 20, 30, 40, 50};
  private static final double[] QUANTILES = {
    0.1, 0.3, 0.4, 0.5, 0.6, 0.65, 0.7, 0.75, 0.8, 0.84, 0.87, 0.9, 0.93
  };
  private static final double WORTHWHILE = 0.002;
  private static final double POOR = 0.7;

  private final Sensing sensing;
  private final List<List<Lesson>> subjects = new ArrayList<>();
  private final TrainingBags bags = new TrainingBags(new ArrayList<>(), new ArrayList<>());
  private final List<Integer> delays;

  BeatTraining(List<Bag> training, Sensing sensing) {
    this.sensing = sensing;
    int channels = training.get(0).segment().recording().channels().size();
    List<int[]> lags = new ArrayList<>();
    for (List<Lesson> lessons : Lesson.bySubject(training, sensing)) {
      Alignment aligned =
          sensing.align() ? Alignment.of(lessons) : new Alignment(lessons, new int[channels]);
      aligned.lessons().forEach(lesson -> BeatBags.add(lesson, aligned.delays(), bags));
      subjects.add(aligned.lessons());
      lags.add(aligned.delays());
    }
    if (bags.positive().isEmpty() || bags.negative().isEmpty()) {
      throw new BadInputException(
          training.get(0).segment().recording().name()
              + ": expected peaks at the reference beats and signal between them, found none");
    }
    delays =
        IntStream.range(0, channels)
            .mapToObj(c -> (int) Waves.median(lags.stream().mapToDouble(lag -> lag[c]).toArray()))
            .toList();
  }

  TrainingBags bags() {
    return bags;
  }

  /** The rule with the best F1 on the training beats; earlier ones win unless clearly beaten. */
  BeatRule rule(Detector detector) {
    List<Confidences[]> confidences = new ArrayList<>();
    for (List<Lesson> lessons : subjects) {
      Confidences[] own = new Confidences[lessons.size()];
      Parallel.forEach(
          own.length, i -> own[i] = Confidences.of(lessons.get(i).excerpt(), detector, delays));
      confidences.add(own);
    }
    List<BeatRule> rules = rules(confidences);
    double[] scores = new double[rules.size()];
    Parallel.forEach(scores.length, r -> scores[r] = f1(rules.get(r), confidences));
    int best = 0;
    for (int r = 1; r < scores.length; r++) {
      best = scores[r] > scores[best] + WORTHWHILE ? r : best;
    }
    if (scores[best] < POOR) {
      Warnings.warn(
          "the model finds the reference beats poorly even in its training data (F1 below "
              + POOR
              + "); check that they belong to these channels");
    }
    return rules.get(best);
  }

  private List<BeatRule> rules(List<Confidences[]> confidences) {
    if (sensing.choice() == Sensing.Choice.SEQUENCE) {
      return Arrays.stream(SHARES)
          .mapToObj(share -> new BeatRule(sensing, delays, share, 0))
          .toList();
    }
    double[] ratios =
        confidences.stream()
            .flatMap(Arrays::stream)
            .flatMap(c -> Arrays.stream(c.ratios()))
            .flatMapToDouble(Arrays::stream)
            .sorted()
            .toArray();
    List<BeatRule> rules = new ArrayList<>();
    for (int neighbourhood : NEIGHBOURHOODS) {
      for (double share : QUANTILES) {
        rules.add(
            new BeatRule(sensing, delays, ratios[(int) (share * ratios.length)], neighbourhood));
      }
    }
    return rules;
  }

  /** Lays the cores of each subject's lessons end to end, and pairs the beats in them. */
  private double f1(BeatRule rule, List<Confidences[]> confidences) {
    long paired = 0;
    long total = 0;
    for (int s = 0; s < subjects.size(); s++) {
      DoubleStream.Builder wanted = DoubleStream.builder();
      DoubleStream.Builder found = DoubleStream.builder();
      for (int i = 0; i < subjects.get(s).size(); i++) {
        Lesson lesson = subjects.get(s).get(i);
        Excerpt excerpt = lesson.excerpt();
        double offset = i * Excerpt.CORE_SECONDS - excerpt.core().start();
        Arrays.stream(lesson.taught()).forEach(beat -> wanted.add(excerpt.time(beat) + offset));
        for (Event beat : rule.beats(confidences.get(s)[i])) {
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
