package org.biomil.training.internal.metrics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.biomil.data.Span;
import org.biomil.data.internal.beats.HeartRates;

/**
 * One bag's beats beside its reference, which is first moved by the sensor's delay. Unusable
 * stretches are left out on both sides.
 *
 * @param delay seconds by which the found beats follow the reference
 * @param hidden reference beats inside unusable stretches
 * @param beatToBeat each found interval beside the reference interval around its middle
 * @param minutes one-minute rates every 15 s, where half of the minute is usable
 * @param unrated such minutes that have no rate, as no interval was found in them
 */
public record BeatAgreement(
    Span span,
    List<Span> unusable,
    double delay,
    ConfusionCounts counts,
    int hidden,
    List<Rates> beatToBeat,
    List<Rates> minutes,
    int unrated) {

  /**
   * Two heart rates in beats per minute.
   *
   * @param time seconds at the end of the interval or minute
   */
  public record Rates(double time, double reference, double estimate) {
    /** The estimate minus the reference. */
    public double error() {
      return estimate - reference;
    }
  }

  /** Compares the beats {@code found} in {@code span} with {@code reference}; both ascend. */
  public static BeatAgreement of(
      Span span, double[] reference, double[] found, List<Span> unusable, double delay) {
    double[] moved = Arrays.stream(reference).map(time -> time + delay).toArray();
    Span shared = new Span(span.start() + Math.max(0, delay), span.end() + Math.min(0, delay));
    int[] detectedFor = Matching.of(moved, found, Matching.TOLERANCE).detectedFor();
    boolean[] paired = new boolean[found.length];
    int hits = 0;
    int misses = 0;
    int hidden = 0;
    int next = 0;
    for (int r = 0; r < moved.length; r++) {
      while (next < unusable.size() && unusable.get(next).end() <= moved[r]) {
        next++;
      }
      if (detectedFor[r] >= 0) {
        paired[detectedFor[r]] = true;
        hits++;
      } else if (next < unusable.size() && unusable.get(next).contains(moved[r])) {
        hidden++;
      } else if (shared.contains(moved[r])) {
        misses++;
      }
    }
    int falseAlarms = 0;
    for (int f = 0; f < found.length; f++) {
      falseAlarms += !paired[f] && shared.contains(found[f]) ? 1 : 0;
    }
    HeartRates truth = new HeartRates(moved, unusable);
    HeartRates estimate = new HeartRates(found, unusable);
    List<Rates> minutes = minutes(span, truth, estimate);
    List<Rates> rated = minutes.stream().filter(rates -> !Double.isNaN(rates.estimate())).toList();
    return new BeatAgreement(
        span,
        unusable,
        delay,
        new ConfusionCounts(hits, falseAlarms, misses, 0),
        hidden,
        beatToBeat(moved, truth, found, estimate),
        rated,
        minutes.size() - rated.size());
  }

  /** The seconds that are not unusable. */
  public double covered() {
    return Math.max(0, span.duration() - unusable.stream().mapToDouble(Span::duration).sum());
  }

  private static List<Rates> beatToBeat(
      double[] moved, HeartRates truth, double[] found, HeartRates estimate) {
    List<Rates> pairs = new ArrayList<>();
    int r = 0;
    for (int f = 1; f < found.length; f++) {
      while (r < moved.length && moved[r] < (found[f - 1] + found[f]) / 2) {
        r++;
      }
      if (r < moved.length && !Double.isNaN(truth.at(r) + estimate.at(f))) {
        pairs.add(new Rates(found[f], truth.at(r), estimate.at(f)));
      }
    }
    return pairs;
  }

  /** A bag shorter than a minute is one window. Without an interval, the estimate is NaN. */
  private static List<Rates> minutes(Span span, HeartRates truth, HeartRates estimate) {
    double window = Math.min(HeartRates.MINUTE, span.duration());
    List<Rates> pairs = new ArrayList<>();
    for (int step = 0; step * HeartRates.STEP + window <= span.duration() + 1e-6; step++) {
      double from = span.start() + step * HeartRates.STEP;
      double to = from + window;
      if (truth.covered(from, to) >= window / 2) {
        double found = estimate.covered(from, to) > 0 ? estimate.mean(from, to) : Double.NaN;
        pairs.add(new Rates(to, truth.mean(from, to), found));
      }
    }
    return pairs;
  }
}
