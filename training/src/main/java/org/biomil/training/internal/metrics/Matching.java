package org.biomil.training.internal.metrics;

import java.util.Arrays;

/**
 * The largest one-to-one pairing of reference and detected times that lie close together.
 *
 * @param detectedFor for each reference time, the index of its detection, or -1
 */
public record Matching(int[] detectedFor, int detections) {
  /** How far apart, in seconds, a beat and its detection may be. */
  public static final double TOLERANCE = 0.150;

  private static final double ROUNDING = 1e-9;

  /** Pairs two ascending lists. Taking the earliest possible pair each time leaves the most. */
  public static Matching of(double[] reference, double[] detected, double tolerance) {
    int[] detectedFor = new int[reference.length];
    Arrays.fill(detectedFor, -1);
    int next = 0;
    for (int r = 0; r < reference.length; r++) {
      while (next < detected.length && detected[next] < reference[r] - tolerance - ROUNDING) {
        next++;
      }
      if (next < detected.length && detected[next] <= reference[r] + tolerance + ROUNDING) {
        detectedFor[r] = next++;
      }
    }
    return new Matching(detectedFor, detected.length);
  }

  /** Pairs, unpaired detections and unpaired references. */
  public Counts counts() {
    double hits = Arrays.stream(detectedFor).filter(index -> index >= 0).count();
    return new Counts(hits, detections - hits, detectedFor.length - hits, 0);
  }
}
