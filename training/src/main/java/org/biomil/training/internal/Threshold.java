package org.biomil.training.internal;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.labels.Labels;
import org.biomil.inference.internal.Decision;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.statistics.LogSpace;

/**
 * The {@code threshold} setting: a fixed probability, or a figure to maximise on validation data.
 *
 * <p>The figure is computed from soft counts, blurred over a tenth of the log odds' spread. So the
 * choice falls in the middle of a good range, not on the edge that one bag happens to set. It is
 * then shrunk toward the network's own even odds, the more the less the validation bags can be
 * {@link ClassEvidence#trust trusted}.
 */
record Threshold(String goal, double fixed) {
  static final double BLUR = 0.1;

  private static final List<String> GOALS = List.of("f1", "accuracy", "balanced");
  private static final int CANDIDATES = 400;

  static Threshold parse(String text) {
    double fixed = Labels.number(text).orElse(Double.NaN);
    if (!GOALS.contains(text) && !(fixed > 0 && fixed < 1)) {
      throw new BadInputException(
          "setting threshold: expected a probability between 0 and 1 or one of "
              + GOALS
              + ", found '"
              + text
              + "'");
    }
    return new Threshold(text, fixed);
  }

  /**
   * {@code calibrated} with its threshold, a threshold for each label, or a weight for each class.
   *
   * @param subjects the subject of each validation bag
   */
  Decision choose(Decision calibrated, Calibration validation, int[] subjects) {
    double slope = calibrated.slope();
    double offset = calibrated.offset();
    if (!Double.isNaN(fixed)) {
      return new Decision(slope, offset, fixed);
    }
    if (subjects.length == 0) {
      return calibrated;
    }
    Target.Classes classes = validation.classes();
    List<ClassEvidence> evidence = validation.evidence(subjects);
    if (Decision.isBinary(classes)) {
      return new Decision(slope, offset, probability(calibrated, cut(evidence.get(1))));
    }
    if (classes.multiLabel()) {
      List<Double> thresholds =
          evidence.stream().map(label -> probability(calibrated, cut(label))).toList();
      double mean = thresholds.stream().mapToDouble(own -> own).average().orElseThrow();
      return new Decision(slope, offset, mean, thresholds, List.of());
    }
    List<double[]> probabilities =
        validation.scores().stream().map(raw -> calibrated.calibrate(classes, raw)).toList();
    List<Double> weights = new ClassWeights(this, probabilities, evidence).choose();
    return new Decision(slope, offset, calibrated.threshold(), List.of(), weights);
  }

  /** The figure for one class, from the soft counts among so many bags. */
  double figure(double hits, double calls, double positives, double bags) {
    return switch (goal) {
      case "f1" -> 2 * hits / (calls + positives);
      case "accuracy" -> (2 * hits - calls) / bags;
      default -> hits / positives - (calls - hits) / (bags - positives);
    };
  }

  private static double probability(Decision calibrated, double cut) {
    return LogSpace.sigmoid(calibrated.slope() * cut + calibrated.offset());
  }

  /** The network's log odds from which to call the class. */
  private double cut(ClassEvidence evidence) {
    DescriptiveStatistics logits = new DescriptiveStatistics(evidence.scores());
    double blur = BLUR * logits.getStandardDeviation();
    if (!evidence.hasBothAnswers() || !(blur > 0)) {
      return 0;
    }
    double bestCut = 0;
    double best = Double.NEGATIVE_INFINITY;
    double lowest = logits.getMin();
    double range = logits.getMax() - lowest;
    for (int i = 0; i <= CANDIDATES; i++) {
      double cut = lowest + range * i / CANDIDATES;
      double figure = figure(evidence, cut, blur);
      if (figure > best) {
        best = figure;
        bestCut = cut;
      }
    }
    double fallback = fallback(evidence);
    return fallback + evidence.trust() * (bestCut - fallback);
  }

  /**
   * Even odds, moved as far as it takes for the odds of a call to be between half and twice those
   * of the class. So it neither calls every bag nor none.
   */
  private static double fallback(ClassEvidence evidence) {
    double[] sorted = Arrays.stream(evidence.scores()).sorted().toArray();
    double odds = evidence.positives() / (double) (sorted.length - evidence.positives());
    return Math.max(cutCalling(2 * odds, sorted), Math.min(0, cutCalling(odds / 2, sorted)));
  }

  private static double cutCalling(double odds, double[] sorted) {
    int below =
        (int) Math.max(1, Math.min(sorted.length - 1, Math.round(sorted.length / (1 + odds))));
    return (sorted[below - 1] + sorted[below]) / 2;
  }

  private double figure(ClassEvidence evidence, double cut, double blur) {
    double hits = 0;
    double calls = 0;
    for (int i = 0; i < evidence.scores().length; i++) {
      double called = LogSpace.sigmoid((evidence.scores()[i] - cut) / blur);
      hits += evidence.truth()[i] ? called : 0;
      calls += called;
    }
    return figure(hits, calls, evidence.positives(), evidence.scores().length);
  }
}
