package org.biomil.data.internal.signals;

import java.nio.file.Path;

/**
 * When the samples of channels that share one clock were taken.
 *
 * @param source where the rate came from, for {@code inspect}
 */
public record Sampling(double rate, SampleTimeline timeline, String source) {
  /** Even sampling at a rate that the file states. */
  public static Sampling even(Path file, double rate, long samples, String source) {
    return new Sampling(
        SignalLimits.rate(file, rate), SampleTimeline.continuous(file, samples), source);
  }
}
