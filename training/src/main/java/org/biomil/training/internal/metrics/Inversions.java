package org.biomil.training.internal.metrics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Counts pairs in the wrong order by merge sort, in O(n log n). */
final class Inversions {
  private Inversions() {}

  /** The share of all pairs in the wrong order. One estimate for two truths counts as half. */
  static double share(double[] truth, double[] estimates) {
    int n = truth.length;
    long tied =
        alike(n, i -> List.of(estimates[i] + 0.0))
            - alike(n, i -> List.of(estimates[i] + 0.0, truth[i] + 0.0));
    return (count(truth, estimates) + tied / 2.0) / (n * (n - 1.0) / 2);
  }

  private static long alike(int n, IntFunction<List<Double>> key) {
    return IntStream.range(0, n)
        .mapToObj(key)
        .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()))
        .values()
        .stream()
        .mapToLong(size -> size * (size - 1) / 2)
        .sum();
  }

  /** The pairs whose estimates are ordered strictly against their truths; a tie is no inversion. */
  static long count(double[] truth, double[] estimates) {
    double[] ordered =
        IntStream.range(0, truth.length)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(i -> truth[i] + 0.0)
                    .thenComparingDouble(i -> estimates[i]))
            .mapToDouble(i -> estimates[i])
            .toArray();
    return sort(ordered, 0, ordered.length);
  }

  private static long sort(double[] x, int from, int to) {
    if (to - from < 2) {
      return 0;
    }
    int middle = (from + to) >>> 1;
    long inversions = sort(x, from, middle) + sort(x, middle, to);
    double[] left = Arrays.copyOfRange(x, from, middle);
    for (int at = from, l = 0, r = middle; l < left.length; at++) {
      if (r < to && x[r] < left[l]) {
        inversions += left.length - l;
        x[at] = x[r++];
      } else {
        x[at] = left[l++];
      }
    }
    return inversions;
  }
}
