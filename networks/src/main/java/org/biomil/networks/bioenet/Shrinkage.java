package org.biomil.networks.bioenet;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Draws estimates toward the mean training label: {@code centre + factor (position - centre)}. A
 * network that has memorised its subjects gives new ones estimates as bold as it gave those; where
 * held-out subjects show that, smaller steps from the mean are more accurate.
 */
record Shrinkage(double centre, double factor) {
  static final Shrinkage NONE = new Shrinkage(0, 1);

  private static final int STEPS = 20;
  private static final int FEWEST_BAGS = 20;

  /** Squared misses must fall by this share, and by this many squared grades, to count. */
  private static final double LEAST_SHARE = 0.05;

  private static final double LEAST_GAIN = 0.01;

  /**
   * The factor with the least squared miss on held-out bags. Too few of them, or labels much less
   * varied than in training, cannot tell, and give {@link #NONE}.
   */
  static Shrinkage fit(
      double[] trainingLabels, double[] estimates, double[] labels, Intervals intervals) {
    if (labels.length < FEWEST_BAGS
        || StatUtils.variance(labels) < StatUtils.variance(trainingLabels) / 2) {
      return NONE;
    }
    double centre = Arrays.stream(trainingLabels).average().orElseThrow();
    ToDoubleFunction<Shrinkage> error =
        by ->
            IntStream.range(0, labels.length)
                    .mapToDouble(i -> intervals.miss(by.apply(estimates[i]), labels[i]))
                    .map(miss -> miss * miss)
                    .sum()
                / labels.length;
    Shrinkage best =
        IntStream.range(1, STEPS)
            .mapToObj(step -> new Shrinkage(centre, (double) step / STEPS))
            .min(Comparator.comparingDouble(error))
            .orElseThrow();
    double plain = error.applyAsDouble(NONE);
    return plain - error.applyAsDouble(best) > Math.max(LEAST_GAIN, LEAST_SHARE * plain)
        ? best
        : NONE;
  }

  double apply(double position) {
    return centre + factor * (position - centre);
  }
}
