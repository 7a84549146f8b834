package org.biomil.training.internal;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.ranking.NaturalRanking;

/**
 * What held-out bags say about one class against the rest, with one entry per bag in each array.
 * Bags of one subject are alike, so the weight of the evidence is counted in subjects.
 *
 * @param scores higher for the class
 * @param subjects each bag's subject, numbered from 0
 */
record ClassEvidence(double[] scores, boolean[] truth, int[] subjects) {
  /** The number of bags that have the class. */
  int positives() {
    return (int) IntStream.range(0, truth.length).filter(i -> truth[i]).count();
  }

  /** Whether some bags have the class and some do not. */
  boolean hasBothAnswers() {
    return positives() > 0 && positives() < truth.length;
  }

  /**
   * Kish's effective number of subjects with the class or, if they are fewer, without it: one with
   * most of the bags counts for little more than one, however many others have a few.
   */
  double effectiveSubjects() {
    return Math.min(effectiveSubjects(i -> truth[i]), effectiveSubjects(i -> !truth[i]));
  }

  private double effectiveSubjects(IntPredicate counted) {
    Collection<Long> bags =
        IntStream.range(0, truth.length)
            .filter(counted)
            .boxed()
            .collect(Collectors.groupingBy(i -> subjects[i], Collectors.counting()))
            .values();
    double total = bags.stream().mapToDouble(n -> n).sum();
    return total == 0 ? 0 : total * total / bags.stream().mapToDouble(n -> (double) n * n).sum();
  }

  /** The area under the ROC curve; NaN without both answers. */
  double rocArea() {
    double[] placements = placements();
    return IntStream.range(0, truth.length)
            .filter(i -> truth[i])
            .mapToDouble(i -> placements[i])
            .sum()
        / positives();
  }

  /**
   * The standard errors by which the ROC area exceeds one half; 0 without both answers. The error
   * is DeLong's, summed within subjects, and at least that of the Mann-Whitney test.
   */
  double aboveChance() {
    if (!hasBothAnswers()) {
      return 0;
    }
    double yes = positives();
    double no = truth.length - yes;
    double area = rocArea();
    double[] placements = placements();
    double[] influence = new double[truth.length];
    Arrays.setAll(influence, i -> (placements[i] - area) / (truth[i] ? yes : no));
    double variance =
        Math.max(varianceBySubject(influence, subjects), (yes + no + 1) / (12 * yes * no));
    return (area - 0.5) / Math.sqrt(variance);
  }

  /** The variance of an estimate whose error is the sum of each bag's {@code influence}. */
  static double varianceBySubject(double[] influence, int[] subjects) {
    double[] sums = new double[Arrays.stream(subjects).max().orElse(0) + 1];
    for (int i = 0; i < influence.length; i++) {
      sums[subjects[i]] += influence[i];
    }
    return Arrays.stream(sums).map(sum -> sum * sum).sum();
  }

  /**
   * From 0 to 1, how far a choice made on these bags is to be followed. It is 0 if the class rests
   * on one subject or the ranking is within a standard error of chance.
   */
  double trust() {
    double informative = Math.max(0, Math.min(1, (aboveChance() - 1) / 2));
    return informative == 0 ? 0 : informative * (1 - 1 / effectiveSubjects());
  }

  /** For each bag, the share of the bags with the other answer that it is rightly ordered with. */
  private double[] placements() {
    double[] overall = new NaturalRanking().rank(scores);
    double[] placements = new double[truth.length];
    for (boolean answer : new boolean[] {false, true}) {
      int[] own = IntStream.range(0, truth.length).filter(i -> truth[i] == answer).toArray();
      if (own.length > 0) {
        double[] within =
            new NaturalRanking().rank(Arrays.stream(own).mapToDouble(i -> scores[i]).toArray());
        for (int k = 0; k < own.length; k++) {
          double below = (overall[own[k]] - within[k]) / (truth.length - own.length);
          placements[own[k]] = answer ? below : 1 - below;
        }
      }
    }
    return placements;
  }
}
