package org.biomil.data.internal.signals;

import java.nio.file.Path;
import org.biomil.data.BadInputException;
import org.biomil.data.ReadOptions;

/** When the samples of channels that share one clock were taken. */
public record Sampling(double rate, Timeline timeline) {
  /** Even sampling at a rate that the file states. */
  public static Sampling even(Path file, double rate, long samples) {
    return new Sampling(SignalLimits.rate(file, rate), Timeline.continuous(file, samples));
  }

  /** Even sampling at the rate that the user gives, for a file that states none. */
  public static Sampling given(Path file, ReadOptions options, long samples) {
    if (options.rate().isEmpty()) {
      throw new BadInputException(
          file, "states no sampling rate and has no times in a known unit; give it with --rate HZ");
    }
    return even(file, options.rate().getAsDouble(), samples);
  }
}
