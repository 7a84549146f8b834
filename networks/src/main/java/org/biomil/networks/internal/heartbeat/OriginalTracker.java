package org.biomil.networks.internal.heartbeat;

import java.util.Arrays;

/**
 * The tracker of models saved by release 1. A first sequence comes from the detector's evidence,
 * and the {@link LocalTemplate} of its own beats then has nearly all the say.
 */
final class OriginalTracker implements BeatTracker {
  private static final int PASSES = 3;
  private static final double FIRST_WEIGHT = 8;
  private static final double REFINED_WEIGHT = 22;

  /** The detector's evidence counts as much as a local shape made from this many beats. */
  private static final double PRIOR_BEATS = 1.5;

  private final Excerpt excerpt;
  private final float[] whole;
  private final double threshold;

  OriginalTracker(Confidences confidences, double threshold) {
    excerpt = confidences.excerpt();
    whole = confidences.evidence();
    this.threshold = threshold;
  }

  @Override
  public Track track(int from, int length) {
    float[] evidence =
        EvidenceCurves.standardised(
            Arrays.copyOfRange(whole, from, from + length), HeartbeatAnalysis.TICKS);
    int[] at = BeatSequence.choose(evidence, threshold, FIRST_WEIGHT, IntervalCost.UNINFORMED);
    int[] before = new int[0];
    float[] match = evidence;
    float[] both = new float[length];
    for (int pass = 0;
        pass < PASSES && at.length >= FEWEST_BEATS && !Arrays.equals(at, before);
        pass++) {
      match = new LocalTemplate(excerpt, from, length, at).correlate();
      double share = at.length / (at.length + PRIOR_BEATS);
      double scale =
          share / Math.max(0.1, EvidenceCurves.usualPeak(match, HeartbeatAnalysis.TICKS));
      for (int i = 0; i < both.length; i++) {
        both[i] = (float) (scale * match[i] + (1 - share) * Math.min(1, evidence[i]));
      }
      before = at;
      SideLobes.remove(both, at);
      double usual = (double) (at[at.length - 1] - at[0]) / (at.length - 1);
      at = BeatSequence.choose(both, threshold, REFINED_WEIGHT, new IntervalCost(usual));
    }
    boolean[] good =
        at.length < FEWEST_BEATS
            ? new boolean[0]
            : BeatPlausibility.of(match, at, BeatPlausibility.originalChance(match, at));
    return new Track(at, good, both, match);
  }
}
