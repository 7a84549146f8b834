package org.biomil.networks.internal.heartbeat;

/** Finds the beats of a still stretch of an excerpt. */
interface BeatTracker {
  int FEWEST_BEATS = 3;

  /**
   * What was found, with samples counted from the start of the stretch.
   *
   * @param good whether each beat can be believed; empty if there are too few
   * @param evidence the curve that the beats were chosen from
   * @param match the correlation with the local shape
   */
  record Track(int[] beats, boolean[] good, float[] evidence, float[] match) {}

  /** The beats of {@code length} samples from {@code from}. */
  Track track(int from, int length);
}
