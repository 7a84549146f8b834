package org.biomil.networks.fumi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.biomil.networks.internal.heartbeat.Excerpt;
import org.biomil.networks.internal.heartbeat.IntervalCost;
import org.biomil.networks.internal.heartbeat.TrainingExcerpt;

/**
 * The paper's bags: the candidates of each channel nearest to a reference beat make a positive bag,
 * and the remaining ones between two beats a negative bag.
 */
final class BeatBags {
  private BeatBags() {}

  /** Adds the bags of one lesson, whose channels lag its reference by {@code delays} samples. */
  static void add(TrainingExcerpt lesson, int[] delays, int bagSize, UnitLengthBags bags) {
    Excerpt excerpt = lesson.excerpt();
    int[] beats = lesson.reference();
    int[][] candidates = new int[excerpt.channels()][];
    Arrays.setAll(candidates, excerpt::candidates);
    int before = bags.negative().size();
    for (int b = 0; b < beats.length; b++) {
      if (!lesson.counts(beats[b])) {
        continue;
      }
      List<double[]> positive = new ArrayList<>();
      List<double[]> negative = new ArrayList<>();
      // A longer interval may be a beat that the reference missed.
      boolean closed =
          b + 1 < beats.length && beats[b + 1] - beats[b] <= excerpt.samples(IntervalCost.LONGEST);
      for (int c = 0; c < candidates.length; c++) {
        int size = Math.min(bagSize, candidates[c].length);
        int first = nearest(candidates[c], beats[b] + delays[c], size);
        int end = closed ? nearest(candidates[c], beats[b + 1] + delays[c], size) : first;
        for (int i = first; i < Math.max(end, first + size); i++) {
          (i < first + size ? positive : negative).add(excerpt.instance(c, candidates[c][i]));
        }
      }
      keep(positive, bags.positive());
      keep(negative, bags.negative());
    }
    if (bags.negative().size() == before) {
      addTroughs(lesson, bags);
    }
  }

  /** A fast pulse wave has no peak to spare, so the low point of each interval stands in. */
  private static void addTroughs(TrainingExcerpt lesson, UnitLengthBags bags) {
    Excerpt excerpt = lesson.excerpt();
    int[] beats = lesson.taught();
    for (int b = 1; b < beats.length; b++) {
      double[][] bag = new double[excerpt.channels()][];
      for (int c = 0; c < bag.length; c++) {
        int lowest = beats[b];
        for (int i = beats[b - 1]; i < beats[b]; i++) {
          lowest = excerpt.source()[c][i] < excerpt.source()[c][lowest] ? i : lowest;
        }
        bag[c] = excerpt.instance(c, lowest);
      }
      bags.negative().add(bag);
    }
  }

  /** The first of the {@code size} consecutive candidates that are nearest to {@code sample}. */
  private static int nearest(int[] candidates, int sample, int size) {
    int first = 0;
    while (first + size < candidates.length
        && candidates[first + size] - sample < sample - candidates[first]) {
      first++;
    }
    return first;
  }

  private static void keep(List<double[]> instances, List<double[][]> bags) {
    if (!instances.isEmpty()) {
      bags.add(instances.toArray(double[][]::new));
    }
  }
}
