package org.biomil.data.internal.emg;

/** Scores a found train against a true one. */
public final class TrainAgreement {
  /** The two may mark points of the potential this many seconds apart. */
  private static final double LONGEST_LAG = 0.006;

  /** Firings match within half of this, in seconds. */
  private static final double WINDOW = 0.001;

  private TrainAgreement() {}

  /** The F1 of the firings, both in seconds and in rising order, at their best constant lag. */
  public static double f1(double[] truth, double[] found) {
    return 2.0
        * DuplicateTrains.coincidences(truth, found, LONGEST_LAG, WINDOW)
        / (truth.length + found.length);
  }
}
