package org.biomil.training.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Selects which bags or rows a report shows when there are too many. */
public final class Shortlist {
  private Shortlist() {}

  /** All of {@code items} or, of more than {@code most}, that many evenly spaced ones. */
  public static <T> List<T> evenly(List<T> items, int most) {
    int count = Math.min(most, items.size());
    return IntStream.range(0, count)
        .mapToObj(i -> items.get((int) ((long) i * items.size() / count)))
        .toList();
  }

  /** The {@code most} highest by {@code score}, but the highest of each kind before any second. */
  static <T> List<T> varied(
      List<T> items, ToDoubleFunction<T> score, Function<T, String> kind, int most) {
    double[] scores = items.stream().mapToDouble(score).toArray();
    Map<String, Integer> seen = new HashMap<>();
    int[] turns = new int[scores.length];
    List<Integer> order = new ArrayList<>(IntStream.range(0, scores.length).boxed().toList());
    order.sort(Comparator.comparingDouble(i -> -scores[i]));
    order.forEach(i -> turns[i] = seen.merge(kind.apply(items.get(i)), 1, Integer::sum));
    return order.stream()
        .sorted(Comparator.comparingInt(i -> turns[i]))
        .limit(most)
        .map(items::get)
        .toList();
  }
}
