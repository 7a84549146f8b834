package org.biomil.networks.fumi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.Event;
import org.biomil.data.Span;
import org.biomil.data.internal.beats.Waves;

/**
 * The beats of an excerpt, and the stretches in which they can be trusted. In each still stretch, a
 * first sequence comes from the detector's evidence and is refined with the {@link LocalShape} of
 * its own beats.
 *
 * @param beats in time order
 * @param trusted in time order
 */
record Rhythm(List<Event> beats, List<Span> trusted) {
  static final String LABEL = "beat";
  private static final int FEWEST_BEATS = 3;
  private static final int PASSES = 3;
  private static final double FIRST_WEIGHT = 8;
  private static final double REFINED_WEIGHT = 22;

  /** The detector's evidence counts as much as a local shape made from this many beats. */
  private static final double PRIOR_BEATS = 1.5;

  /** Samples that hold a beat even at 40 a minute. */
  private static final int BLOCK = 150;

  /** Samples trusted beside a beat whose neighbour is not. */
  private static final int MARGIN = 10;

  /**
   * Finds the rhythm; {@code threshold} is the share of a usual beat's evidence that earns nothing.
   */
  static Rhythm of(Confidences confidences, double threshold) {
    Excerpt excerpt = confidences.excerpt();
    float[] evidence = confidences.evidence();
    boolean[] still = excerpt.stillness().still();
    Rhythm rhythm = new Rhythm(new ArrayList<>(), new ArrayList<>());
    int from = 0;
    for (int i = 0; i <= still.length; i++) {
      if (i == still.length || !still[i]) {
        if (i > from && excerpt.time(i + BLOCK) > excerpt.core().start()) {
          rhythm.add(excerpt, from, standardised(Arrays.copyOfRange(evidence, from, i)), threshold);
        }
        from = i + 1;
      }
    }
    return rhythm;
  }

  private void add(Excerpt excerpt, int from, float[] evidence, double threshold) {
    float[][] x = new float[excerpt.channels()][];
    Arrays.setAll(x, c -> Arrays.copyOfRange(excerpt.flat()[c], from, from + evidence.length));
    int[] at = BeatSequence.choose(evidence, threshold, FIRST_WEIGHT, IntervalCost.UNINFORMED);
    int[] before = new int[0];
    float[] match = evidence;
    float[] both = new float[evidence.length];
    for (int pass = 0;
        pass < PASSES && at.length >= FEWEST_BEATS && !Arrays.equals(at, before);
        pass++) {
      match = LocalShape.correlate(x, at, excerpt.sensing().high());
      double share = at.length / (at.length + PRIOR_BEATS);
      double scale = share / Math.max(0.1, usualPeak(match));
      for (int i = 0; i < both.length; i++) {
        both[i] = (float) (scale * match[i] + (1 - share) * Math.min(1, evidence[i]));
      }
      before = at;
      Echoes.remove(both, at);

      at = BeatSequence.choose(both, threshold, REFINED_WEIGHT, IntervalCost.after(before));
    }
    boolean[] good = at.length < FEWEST_BEATS ? new boolean[0] : Plausibility.of(match, at);
    for (int b = 0; b < good.length; b++) {
      if (good[b]) {
        double time = excerpt.time(from + at[b] + Waves.vertex(both, at[b]));
        beats.add(new Event(time, LABEL, Math.max(0, match[at[b]])));
        trust(excerpt, from, evidence.length, at, good, b);
      }
    }
  }

  /** Trusts the time on each side of beat b, as far as its neighbour if that is good and near. */
  private void trust(Excerpt excerpt, int from, int length, int[] at, boolean[] good, int b) {
    int before = b == 0 ? 0 : at[b - 1];
    int after = b == at.length - 1 ? length : at[b + 1];
    boolean joined = at[b] - before <= IntervalCost.LONGEST && (b == 0 || good[b - 1]);
    boolean joins = after - at[b] <= IntervalCost.LONGEST && (b == at.length - 1 || good[b + 1]);
    double start =
        joined && b > 0
            ? trusted.remove(trusted.size() - 1).start()
            : excerpt.time(from + (joined ? before : at[b] - MARGIN));
    trusted.add(new Span(start, excerpt.time(from + (joins ? after : at[b] + MARGIN))));
  }

  /** Rescales in place, so that the median is 0 and a usual beat is 1. */
  private static float[] standardised(float[] evidence) {
    double floor =
        Waves.median(
            IntStream.range(0, (evidence.length + 4) / 5)
                .mapToDouble(i -> evidence[5 * i])
                .toArray());
    double range = Math.max(1e-6, usualPeak(evidence) - floor);
    for (int i = 0; i < evidence.length; i++) {
      evidence[i] = (float) ((evidence[i] - floor) / range);
    }
    return evidence;
  }

  private static double usualPeak(float[] curve) {
    double[] tops = new double[Math.max(1, curve.length / BLOCK)];
    for (int i = 0; i < curve.length; i++) {
      int block = Math.min(tops.length - 1, i / BLOCK);
      tops[block] = curve[i] > tops[block] ? curve[i] : tops[block];
    }
    return Waves.median(tops);
  }
}
