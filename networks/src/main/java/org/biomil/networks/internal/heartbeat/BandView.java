package org.biomil.networks.internal.heartbeat;

import org.biomil.data.internal.preprocessing.Normalization;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.biomil.networks.internal.baseline.Unpacker;

/**
 * One way to look at every channel: the waveform of a band, or its envelope. Each view of a model
 * has a dictionary of its own.
 *
 * @param low the lower edge of the band in Hz
 * @param high the upper edge
 * @param width the ticks of an instance; odd
 */
public record BandView(double low, double high, boolean envelope, int width) {
  static final double LOWEST = 0.1;
  static final double HIGHEST = 90;

  /** The upper edge of a band that holds a beat's slow waves, and of any envelope, in Hz. */
  static final double SLOW = 10;

  private static final int ORDER = 3;

  public BandView {
    Unpacker.require(
        low >= LOWEST
            && high >= low + 1
            && high <= HIGHEST
            && width % 2 == 1
            && width >= 11
            && width <= 201,
        "a band within 0.1 to 90 Hz, and an odd width from 11 to 201");
  }

  /** The paper's Butterworth band-pass of six poles, run in both directions. */
  Preprocessing filter(double rate) {
    return new Preprocessing(rate, low, high, ORDER, Normalization.NONE);
  }

  /** The highest frequency of the signal that instances are cut from. */
  double fastest() {
    return envelope ? SLOW : high;
  }

  /** The samples per tick that place a wave of this band within a fifth of its period or so. */
  int oversampling() {
    return high > 2 * SLOW ? 2 : 1;
  }
}
