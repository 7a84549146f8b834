package org.biomil.training.internal.metrics;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Whether probabilities come true as often as they say.
 *
 * @param bins the occupied ones of ten equally wide bins
 */
public record Reliability(List<Bin> bins) {
  private static final int BINS = 10;

  /** The cases in one bin: how many, their mean probability, and the share that came true. */
  public record Bin(int count, double stated, double observed) {}

  /** Bins the cases by probability. */
  public static Reliability of(double[] probabilities, boolean[] truth) {
    int[] counts = new int[BINS];
    double[] stated = new double[BINS];
    double[] observed = new double[BINS];
    for (int i = 0; i < probabilities.length; i++) {
      int bin = Math.min(BINS - 1, (int) (probabilities[i] * BINS));
      counts[bin]++;
      stated[bin] += probabilities[i];
      observed[bin] += truth[i] ? 1 : 0;
    }
    return new Reliability(
        IntStream.range(0, BINS)
            .filter(b -> counts[b] > 0)
            .mapToObj(b -> new Bin(counts[b], stated[b] / counts[b], observed[b] / counts[b]))
            .toList());
  }

  /** The expected calibration error: the mean gap between stated and observed, over cases. */
  public double error() {
    return bins.stream().mapToDouble(b -> b.count() * Math.abs(b.stated() - b.observed())).sum()
        / bins.stream().mapToInt(Bin::count).sum();
  }
}
