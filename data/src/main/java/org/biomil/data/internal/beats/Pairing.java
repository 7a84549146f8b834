package org.biomil.data.internal.beats;

import java.util.Arrays;

/** The largest one-to-one pairing of two ascending lists of times. */
public final class Pairing {
  /** How far apart, in seconds, a beat and its detection may be. */
  public static final double TOLERANCE = 0.150;

  private static final double ROUNDING = 1e-9;

  private Pairing() {}

  /**
   * For each reference time, the index of its detection, or -1. Taking the earliest possible pair
   * each time leaves the most.
   */
  public static int[] of(double[] reference, double[] detected, double tolerance) {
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
    return detectedFor;
  }
}
