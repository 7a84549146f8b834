package org.biomil.inference.internal;

/** Times as the output files give them. */
public final class Timestamps {
  private Timestamps() {}

  /** Seconds to the microsecond, without the noise of binary fractions. */
  public static double rounded(double seconds) {
    return Math.rint(seconds * 1e6) / 1e6;
  }
}
