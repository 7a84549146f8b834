package org.biomil.networks.fumi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.heartbeat.BandView;
import org.biomil.networks.internal.heartbeat.BeatRule;
import org.biomil.networks.internal.heartbeat.Confidences;
import org.biomil.networks.internal.heartbeat.Detector;
import org.biomil.networks.internal.heartbeat.EvidenceCurves;
import org.biomil.networks.internal.heartbeat.Excerpt;
import org.biomil.networks.internal.heartbeat.FittedView;
import org.biomil.networks.internal.heartbeat.HeartbeatAnalysis;
import org.biomil.networks.internal.heartbeat.HeartbeatSettings;
import org.biomil.networks.internal.heartbeat.IntervalCost;
import org.biomil.networks.internal.heartbeat.ReferenceAlignment;
import org.biomil.networks.internal.heartbeat.RhythmPrior;
import org.biomil.networks.internal.heartbeat.RuleSearch;
import org.biomil.networks.internal.heartbeat.TrainingExcerpt;
import org.biomil.networks.internal.heartbeat.ViewChoice;
import org.biomil.networks.internal.kernels.DoubleRows;

/** Turns signals with reference beats into bags, and then finds the best rule for the detectors. */
final class BeatTraining {
  private static final double POOR = 0.7;

  private final HeartbeatSettings sensing;
  private final HeartbeatAnalysis analysis;
  private final ViewChoice choice;

  /** By view, the alignment of each subject. All views share the moved reference. */
  private final List<List<ReferenceAlignment>> subjects = new ArrayList<>();

  private final List<UnitLengthBags> bags = new ArrayList<>();

  BeatTraining(List<Bag> training, HeartbeatSettings sensing) {
    this.sensing = sensing;
    choice = ViewChoice.of(training, sensing);
    analysis = HeartbeatAnalysis.of(sensing, choice.views());
    for (BandView view : choice.views()) {
      List<ReferenceAlignment> aligned = new ArrayList<>();
      UnitLengthBags own = new UnitLengthBags(new ArrayList<>(), new ArrayList<>());
      for (List<TrainingExcerpt> lessons : TrainingExcerpt.bySubject(training, analysis, view)) {
        ReferenceAlignment subject = align(lessons, aligned.size());
        subject
            .lessons()
            .forEach(lesson -> BeatBags.add(lesson, subject.delays(), sensing.bagSize(), own));
        aligned.add(subject);
      }
      if (own.positive().isEmpty() || own.negative().isEmpty()) {
        throw new BadInputException(
            training.get(0).segment().recording().name()
                + ": expected peaks at the reference beats and signal between them, found none");
      }
      subjects.add(aligned);
      bags.add(own);
    }
  }

  private ReferenceAlignment align(List<TrainingExcerpt> lessons, int subject) {
    if (!sensing.align()) {
      return new ReferenceAlignment(lessons, new int[lessons.get(0).excerpt().channels()]);
    }
    if (subjects.isEmpty()) {
      return ReferenceAlignment.of(lessons, choice.snaps());
    }
    List<TrainingExcerpt> moved = subjects.get(0).get(subject).lessons();
    return ReferenceAlignment.as(
        IntStream.range(0, lessons.size())
            .mapToObj(i -> new TrainingExcerpt(lessons.get(i).excerpt(), moved.get(i).reference()))
            .toList());
  }

  /** The bags of each view. */
  List<UnitLengthBags> bags() {
    return bags;
  }

  /** The best rule on the training beats, given a detector for each view. */
  BeatRule rule(List<? extends Detector> detectors) {
    List<FittedView> fitted =
        IntStream.range(0, bags.size()).mapToObj(v -> fitted(v, detectors.get(v))).toList();
    List<RuleSearch.Example[]> examples = new ArrayList<>();
    for (int s = 0; s < subjects.get(0).size(); s++) {
      int subject = s;
      RuleSearch.Example[] own = new RuleSearch.Example[subjects.get(0).get(s).lessons().size()];
      Parallel.forEach(
          own.length,
          i -> {
            List<Confidences> all = new ArrayList<>();
            for (int v = 0; v < fitted.size(); v++) {
              Excerpt excerpt = subjects.get(v).get(subject).lessons().get(i).excerpt();
              all.add(Confidences.of(excerpt, detectors.get(v), fitted.get(v)));
            }
            own[i] = new RuleSearch.Example(subjects.get(0).get(subject).lessons().get(i), all);
          });
      examples.add(own);
    }
    RuleSearch search = new RuleSearch(analysis, fitted, expectation(), examples);
    BeatRule rule = search.best(sensing.choice());
    if (!choice.showsBeats() || search.f1(rule) < POOR) {
      Warnings.warn(
          "the model finds the reference beats poorly even in its training data; check that they belong to these channels");
    } else if (choice.leniency() > 0 && sensing.mask()) {
      Warnings.warn(
          "the heartbeats are faint in the training data, so this model may also report beats in mere noise");
    }
    return rule;
  }

  private RhythmPrior expectation() {
    double[] intervals =
        subjects.get(0).stream()
            .flatMap(subject -> subject.lessons().stream())
            .flatMapToDouble(lesson -> Arrays.stream(EvidenceCurves.intervals(lesson.reference())))
            .toArray();
    double ticks = SignalMath.median(intervals) / analysis.oversampling();
    return new RhythmPrior(
        Math.max(IntervalCost.SHORTEST, Math.min(IntervalCost.LONGEST, ticks)), choice.leniency());
  }

  private FittedView fitted(int v, Detector detector) {
    List<ReferenceAlignment> aligned = subjects.get(v);
    List<Integer> delays = new ArrayList<>();
    List<List<Double>> codes = new ArrayList<>();
    for (int c = 0; c < aligned.get(0).delays().length; c++) {
      int channel = c;
      delays.add(
          (int)
              SignalMath.median(aligned.stream().mapToDouble(a -> a.delays()[channel]).toArray()));
      codes.add(code(aligned, c, detector.targets()));
    }
    return new FittedView(choice.views().get(v), choice.weight(v), delays, codes);
  }

  /** The least-squares code of a channel's mean beat. */
  private static List<Double> code(
      List<ReferenceAlignment> aligned, int channel, double[][] atoms) {
    if (atoms.length == 0) {
      return List.of();
    }
    double[] mean = new double[atoms[0].length];
    int beats = 0;
    for (ReferenceAlignment subject : aligned) {
      for (TrainingExcerpt lesson : subject.lessons()) {
        float[] x = lesson.excerpt().flat()[channel];
        for (int beat : lesson.taught()) {
          int first = beat + subject.delays()[channel] - mean.length / 2;
          for (int i = Math.max(0, -first); i < Math.min(mean.length, x.length - first); i++) {
            mean[i] += x[first + i];
          }
          beats++;
        }
      }
    }
    double count = Math.max(1, beats);
    double[][] code =
        new Ista(atoms, 0).leastSquares(DoubleRows.dots(atoms, new double[][] {mean}));
    return Arrays.stream(code).map(row -> row[0] / count).toList();
  }
}
