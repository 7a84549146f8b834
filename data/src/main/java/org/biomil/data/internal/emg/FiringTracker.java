package org.biomil.data.internal.emg;

import java.util.ArrayList;
import java.util.List;
import org.biomil.data.internal.emg.ResidualSignal.Firing;

/**
 * Picks a unit's firings by shape and rhythm together, with the Viterbi algorithm. It would make
 * any train look regular, so it is only for units whose rhythm was seen without it.
 */
final class FiringTracker {
  private static final double WEIGHT = 5;
  private static final double PRICE = 6;
  private static final double MOST_EVIDENCE = 1.8;

  /** After this many mean intervals, a pause's length no longer matters. */
  private static final int MEMORY = 3;

  private FiringTracker() {}

  /** Replaces the firings of {@code unit} by its likeliest train. */
  static void track(ResidualSignal peeling, int unit, FiringPattern pattern) {
    peeling.of(unit).forEach(peeling::restore);
    List<Firing> candidates = peeling.candidates(unit, 0, Integer.MAX_VALUE);
    int count = candidates.size();
    double pause = pattern.logDensity(2 * MEMORY * pattern.interval());
    // Index 0 stands for the empty train, and i + 1 for the best that ends at candidate i.
    double[] scores = new double[count + 1];
    int[] previous = new int[count + 1];
    int bestLongAgo = 0;
    int best = 0;
    for (int i = 0, recent = 0; i < count; i++) {
      Firing firing = candidates.get(i);
      for (; seconds(candidates.get(recent), firing) > MEMORY * pattern.interval(); recent++) {
        bestLongAgo = scores[recent + 1] > scores[bestLongAgo] ? recent + 1 : bestLongAgo;
      }
      double score = scores[bestLongAgo] + pause;
      previous[i + 1] = bestLongAgo;
      for (int j = recent; j < i; j++) {
        double gap = seconds(candidates.get(j), firing);
        double through = scores[j + 1] + pattern.logDensity(gap);
        if (gap > 0.01 && through > score) {
          score = through;
          previous[i + 1] = j + 1;
        }
      }
      double evidence = peeling.promise(firing);
      // Evidence above the cap only breaks ties between the peaks of one potential.
      scores[i + 1] = score + WEIGHT * Math.min(evidence, MOST_EVIDENCE) + evidence / 10 - PRICE;
      best = scores[i + 1] > scores[best] ? i + 1 : best;
    }
    List<Firing> train = new ArrayList<>();
    for (int at = best; at > 0; at = previous[at]) {
      train.add(candidates.get(at - 1));
    }
    train.forEach(peeling::subtract);
  }

  private static double seconds(Firing earlier, Firing later) {
    return (later.time() - earlier.time()) / NeedleSignal.RATE;
  }
}
