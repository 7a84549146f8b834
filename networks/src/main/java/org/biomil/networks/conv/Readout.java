package org.biomil.networks.conv;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * How a crop's output of F maps and n positions becomes one vector of features.
 *
 * @param levels for each level of a pyramid, the number of bins; empty to flatten
 * @param mean whether a bin gives its mean rather than its maximum
 */
public record Readout(List<Integer> levels, boolean mean) implements Serializable {
  private static final int MAX_LEVELS = 16;
  private static final int MAX_BINS = 256;

  /** Checks the sizes. */
  public Readout {
    levels = List.copyOf(levels);
    TrunkLimits.check("a number of pyramid levels", levels.size(), 0, MAX_LEVELS);
    levels.forEach(bins -> TrunkLimits.check("a number of bins", bins, 1, MAX_BINS));
  }

  /** Every value: map f at position t is feature f n + t. A short crop ends in zeros. */
  public static Readout flatten() {
    return new Readout(List.of(), false);
  }

  /** Each map's maximum over the valid positions: F features. */
  public static Readout max() {
    return pyramid(1);
  }

  /** Each map's mean over the valid positions: F features. */
  public static Readout average() {
    return new Readout(List.of(1), true);
  }

  /**
   * The maxima of bins (He et al., "Spatial Pyramid Pooling in Deep Convolutional Networks for
   * Visual Recognition"). Bin i of b spans positions floor(i n / b) up to ceil((i + 1) n / b). With
   * the bins of all levels numbered in order, map f of bin j is feature j F + f.
   */
  public static Readout pyramid(int... levels) {
    TrunkLimits.check("a number of pyramid levels", levels.length, 1, MAX_LEVELS);
    return new Readout(Arrays.stream(levels).boxed().toList(), false);
  }

  boolean flattens() {
    return levels.isEmpty();
  }

  int bins() {
    return levels.stream().mapToInt(Integer::intValue).sum();
  }

  /** The first position and the end of each bin in turn. */
  int[] bounds(int length) {
    int[] bounds = new int[2 * bins()];
    int at = 0;
    for (int bins : levels) {
      for (long i = 0; i < bins; i++) {
        bounds[at++] = (int) (i * length / bins);
        bounds[at++] = (int) (((i + 1) * length + bins - 1) / bins);
      }
    }
    return bounds;
  }
}
