package org.biomil.data.internal.emg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;

/** Finds trains that are one motor unit, by how their firings fall together. */
final class DuplicateTrains {
  /** One unit does not fire twice within this many samples; two units do so by chance. */
  private static final int CLASH = 250;

  /** The stretch around a firing from which that chance is estimated. */
  private static final int SURROUNDINGS = 4000;

  /** Shapes farther apart than this are never one unit. */
  private static final double RELATED = 0.6;

  /** A pair may clash this share of what chance would give, and on this share of its firings. */
  private static final double CLASH_SHARE = 0.25;

  private static final double STRAYS = 0.03;
  private static final double COMPLETE = 0.85;
  private static final int LONGEST_POTENTIAL = 300;
  private static final int LOCK = 10;
  private static final double LOCKED_SHARE = 0.4;

  private record Pair(SpikeTrain first, SpikeTrain second, double distance) {}

  private DuplicateTrains() {}

  /**
   * {@code trains} with each unit once.
   *
   * @param alike shapes nearer than this are one unit unless their firings speak against it
   */
  static List<SpikeTrain> resolve(List<SpikeTrain> trains, double alike) {
    List<SpikeTrain> kept = new ArrayList<>(trains);
    for (List<Pair> pairs = takingTurns(kept, alike);
        !pairs.isEmpty();
        pairs = takingTurns(kept, alike)) {
      Pair pair = pairs.stream().min(Comparator.comparingDouble(Pair::distance)).orElseThrow();
      kept.remove(pair.second);
      kept.set(kept.indexOf(pair.first), pair.first.merge(pair.second));
    }
    kept.sort(Comparator.comparingDouble(t -> -t.shape().energy() * t.times().length));
    List<SpikeTrain> whole = new ArrayList<>();
    for (SpikeTrain train : kept) {
      if (whole.stream().noneMatch(larger -> isLocked(train.times(), larger.times()))) {
        whole.add(train);
      }
    }
    return whole;
  }

  /** Pairs that look alike and fire in each other's gaps, as a unit whose shape varies does. */
  private static List<Pair> takingTurns(List<SpikeTrain> trains, double alike) {
    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < trains.size(); i++) {
      for (SpikeTrain b : trains.subList(0, i)) {
        SpikeTrain a = trains.get(i);
        double expected =
            lags(a.times(), b.times(), SURROUNDINGS).length * CLASH / (double) SURROUNDINGS;
        int clashes = lags(a.times(), b.times(), CLASH).length;
        if (clashes
            <= CLASH_SHARE * expected + STRAYS * Math.min(a.times().length, b.times().length)) {
          double distance = a.shape().compare(b.shape()).distance();
          boolean beyondChance = expected - clashes > 2.3 * Math.sqrt(expected);
          if (distance < (beyondChance ? RELATED : alike) && !inAntiphase(a, b, expected)) {
            pairs.add(new Pair(b, a, distance));
          }
        }
      }
    }
    return pairs;
  }

  /** Two complete trains at one time are two units, even if they happen to keep out of step. */
  private static boolean inAntiphase(SpikeTrain a, SpikeTrain b, double expectedClashes) {
    return Math.min(a.pattern().steady(), b.pattern().steady()) > COMPLETE
        && expectedClashes > STRAYS * (a.times().length + b.times().length) + 5;
  }

  /** Whether {@code part} mostly comes at a fixed lag from {@code whole}, as a satellite does. */
  private static boolean isLocked(double[] part, double[] whole) {
    int together = coincidences(part, whole, LONGEST_POTENTIAL, LOCK);
    return together > LOCKED_SHARE * Math.min(part.length, whole.length);
  }

  /** The most pairs of times whose lags, up to {@code reach}, lie within one {@code window}. */
  static int coincidences(double[] a, double[] b, double reach, double window) {
    double[] lags = lags(a, b, reach);
    Arrays.sort(lags);
    int most = 0;
    for (int from = 0, to = 0; from < lags.length; from++) {
      while (to < lags.length && lags[to] <= lags[from] + window) {
        to++;
      }
      most = Math.max(most, to - from);
    }
    return most;
  }

  /** The differences, up to {@code reach}, between the times of two sorted arrays. */
  private static double[] lags(double[] a, double[] b, double reach) {
    DoubleStream.Builder lags = DoubleStream.builder();
    int first = 0;
    for (double time : a) {
      while (first < b.length && b[first] < time - reach) {
        first++;
      }
      for (int j = first; j < b.length && b[j] <= time + reach; j++) {
        lags.add(b[j] - time);
      }
    }
    return lags.build().toArray();
  }
}
