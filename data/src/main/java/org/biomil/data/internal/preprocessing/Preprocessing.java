package org.biomil.data.internal.preprocessing;

import org.biomil.data.BadInputException;
import org.biomil.data.Segment;

/**
 * What happens to a signal before a network sees it, in order: gaps are bridged by straight lines,
 * each channel is resampled, filtered without phase shift, and normalised. Only samples inside the
 * segment take part, and the result is always finite.
 *
 * @param rate the target rate in Hz
 * @param low the lower edge of the pass band in Hz; 0 for none
 * @param high the upper edge in Hz; 0, or at least half of {@code rate}, for none
 * @param order the order of the Butterworth filter
 */
public record Preprocessing(
    double rate, double low, double high, int order, Normalization normalization) {
  private static final double MAX_RATE = 1e6;
  private static final int MAX_ORDER = 8;
  private static final double NARROWEST = 1e-5;

  /** Checks that such a filter exists and settles in bounded time. */
  public Preprocessing {
    if (!(rate > 0 && rate <= MAX_RATE)) {
      throw new BadInputException("expected a rate above 0 Hz and up to 1 MHz, found " + rate);
    }
    if (order < 1 || order > MAX_ORDER) {
      throw new BadInputException(
          "expected a filter order from 1 to " + MAX_ORDER + ", found " + order);
    }
    double least = NARROWEST * rate;
    double top = high == 0 ? rate / 2 : Math.min(high, rate / 2);
    boolean clearOfNyquist = top == rate / 2 || top <= rate / 2 - least;
    if (!((low == 0 || low >= least) && top - low >= least && clearOfNyquist)) {
      throw new BadInputException(
          "expected a pass band with "
              + (float) least
              + " <= low < high < "
              + rate / 2
              + " Hz (0 for no edge), found "
              + low
              + " to "
              + high
              + " Hz");
    }
  }

  /** Resampling to {@code rate} and nothing else. */
  public static Preprocessing at(double rate) {
    return new Preprocessing(rate, 0, 0, 2, Normalization.NONE);
  }

  /** A copy with this pass band. */
  public Preprocessing withBand(double low, double high) {
    return new Preprocessing(rate, low, high, order, normalization);
  }

  /** A copy with this normalisation. */
  public Preprocessing withNormalization(Normalization normalization) {
    return new Preprocessing(rate, low, high, order, normalization);
  }

  /** All of {@code segment} as {@code [channel][sample]}; sample i is at start + i / rate. */
  public float[][] apply(Segment segment) {
    return open(segment).readAll();
  }

  /** A view of {@code segment} that prepares pieces on demand. Opening reads nothing. */
  public PreparedSignal open(Segment segment) {
    return new PreparedSignal(this, segment);
  }
}
