package org.biomil.training.internal.metrics;

import java.util.Arrays;
import org.biomil.data.internal.beats.Pairing;

/**
 * The largest one-to-one pairing of reference and detected times that lie close together.
 *
 * @param detectedFor for each reference time, the index of its detection, or -1
 */
public record Matching(int[] detectedFor, int detections) {
  /** How far apart, in seconds, a beat and its detection may be. */
  public static final double TOLERANCE = Pairing.TOLERANCE;

  /** Pairs two ascending lists. */
  public static Matching of(double[] reference, double[] detected, double tolerance) {
    return new Matching(Pairing.of(reference, detected, tolerance), detected.length);
  }

  /** Pairs, unpaired detections and unpaired references. */
  public ConfusionCounts counts() {
    double hits = Arrays.stream(detectedFor).filter(index -> index >= 0).count();
    return new ConfusionCounts(hits, detections - hits, detectedFor.length - hits, 0);
  }
}
