package org.biomil.training.internal.metrics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.biomil.data.internal.splits.Subjects;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.training.Interval;

/** Percentile intervals from drawing whole subjects with replacement. */
public final class Bootstrap {
  private static final int MOST_DRAWS = 1000;
  private static final int FEWEST_DRAWS = 200;
  private static final int BAG_BUDGET = 1_000_000;

  private Bootstrap() {}

  /**
   * The 95% interval of each figure that at least half of the draws define; none with one subject.
   * There are 1,000 draws, falling to 200 as the bags rise from 1,000 to 5,000.
   *
   * @param repeats one or more sets of outcomes for the same bags in the same order. The draws take
   *     them in turn, so further repeats never pass for further subjects
   * @param figures such as {@code outcomes -> Metrics.of(target, outcomes)}; called on several
   *     threads
   */
  public static Map<String, Interval> intervals(
      List<List<Outcome>> repeats, Function<List<Outcome>, Map<String, Double>> figures) {
    List<List<Integer>> subjects = bagsBySubject(repeats.get(0));
    if (subjects.size() < 2) {
      return Map.of();
    }
    int count = Math.max(FEWEST_DRAWS, Math.min(MOST_DRAWS, BAG_BUDGET / repeats.get(0).size()));
    List<Map<String, Double>> draws = new ArrayList<>(Collections.nCopies(count, Map.of()));
    Parallel.forEach(
        count,
        d -> {
          List<Outcome> outcomes = repeats.get(d % repeats.size());
          List<Outcome> drawn = new ArrayList<>();
          new SplittableRandom(d)
              .ints(subjects.size(), 0, subjects.size())
              .forEach(s -> subjects.get(s).forEach(bag -> drawn.add(outcomes.get(bag))));
          draws.set(d, figures.apply(drawn));
        });
    Map<String, Interval> intervals = new LinkedHashMap<>();
    for (String name : figures.apply(repeats.get(0)).keySet()) {
      double[] values =
          draws.stream()
              .map(draw -> draw.get(name))
              .filter(Objects::nonNull)
              .mapToDouble(v -> v)
              .toArray();
      if (2 * values.length >= count) {
        Percentile percentile = new Percentile();
        intervals.put(
            name,
            new Interval(percentile.evaluate(values, 2.5), percentile.evaluate(values, 97.5)));
      }
    }
    return Collections.unmodifiableMap(intervals);
  }

  private static List<List<Integer>> bagsBySubject(List<Outcome> outcomes) {
    Subjects subjects = Subjects.of(outcomes.stream().map(Outcome::bag).toList());
    List<List<Integer>> bags =
        IntStream.range(0, subjects.count())
            .<List<Integer>>mapToObj(s -> new ArrayList<>())
            .toList();
    for (int bag = 0; bag < outcomes.size(); bag++) {
      bags.get(subjects.ofBag()[bag]).add(bag);
    }
    return bags;
  }
}
