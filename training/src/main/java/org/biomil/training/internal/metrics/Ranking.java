package org.biomil.training.internal.metrics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How well scores order true cases before the others.
 *
 * @param cuts the counts at each distinct score taken as the threshold, from the highest down,
 *     after a first entry that calls nothing
 */
public record Ranking(List<ConfusionCounts> cuts) {
  /** Ranks cases by {@code scores}; tied ones enter together. */
  public static Ranking of(double[] scores, boolean[] truth) {
    List<Integer> order =
        IntStream.range(0, scores.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -scores[i]))
            .toList();
    double positives = IntStream.range(0, truth.length).filter(i -> truth[i]).count();
    double negatives = truth.length - positives;
    List<ConfusionCounts> cuts =
        new ArrayList<>(List.of(new ConfusionCounts(0, 0, positives, negatives)));
    double hits = 0;
    for (int called = 1; called <= order.size(); called++) {
      hits += truth[order.get(called - 1)] ? 1 : 0;
      if (called == order.size() || scores[order.get(called)] != scores[order.get(called - 1)]) {
        cuts.add(
            new ConfusionCounts(
                hits, called - hits, positives - hits, negatives - (called - hits)));
      }
    }
    return new Ranking(cuts);
  }

  /** The area under the ROC curve; NaN unless both kinds of case occur. */
  public double rocArea() {
    double area = 0;
    for (int i = 1; i < cuts.size(); i++) {
      ConfusionCounts before = cuts.get(i - 1);
      ConfusionCounts now = cuts.get(i);
      area +=
          (before.specificity() - now.specificity())
              * (before.sensitivity() + now.sensitivity())
              / 2;
    }
    return area;
  }

  /** The area under the precision-recall curve, as average precision without interpolation. */
  public double precisionRecallArea() {
    double area = 0;
    for (int i = 1; i < cuts.size(); i++) {
      area += (cuts.get(i).sensitivity() - cuts.get(i - 1).sensitivity()) * cuts.get(i).precision();
    }
    return area;
  }
}
