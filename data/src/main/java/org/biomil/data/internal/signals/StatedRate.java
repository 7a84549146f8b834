package org.biomil.data.internal.signals;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Optional;
import org.biomil.data.ReadOptions;
import org.biomil.data.internal.messages.Warnings;

/**
 * A sampling rate that somebody states, as opposed to one that times imply.
 *
 * @param source where it stands, as in {@code line 3}
 */
public record StatedRate(double hertz, String source, Authority authority) {
  /** Who states a rate. */
  public enum Authority {
    /** The file, under a name for the sampling rate. */
    FILE,
    /** The user, perhaps for many files at once. */
    USER,
    /** The file, as its only frequency but under no known name. */
    GUESS
  }

  /** The rate of samples that lie {@code seconds} apart, without the noise of the division. */
  public static double hertzOf(double seconds) {
    return SampleClock.shortest(1 / seconds, 1e-12);
  }

  /** The rate that counts: the file's, then the user's, then a guess. */
  public static Optional<StatedRate> choose(
      Path file, Optional<StatedRate> own, ReadOptions options) {
    if (options.rate().isEmpty()) {
      return own;
    }
    StatedRate given = new StatedRate(options.rate().getAsDouble(), "--rate", Authority.USER);
    Optional<StatedRate> named = own.filter(rate -> rate.authority == Authority.FILE);
    named
        .filter(rate -> !given.isWithin(1e-3, rate.hertz))
        .ifPresent(
            rate ->
                Warnings.warn(
                    "%s: using the %s, not the %s"
                        .formatted(file, rate.describe(), given.describe())));
    return named.or(() -> Optional.of(given));
  }

  /** A rate for a message. */
  static String show(double hertz) {
    return Double.isFinite(hertz)
        ? new BigDecimal(hertz, new MathContext(6)).stripTrailingZeros().toPlainString() + " Hz"
        : "no rate";
  }

  String describe() {
    return show(hertz) + " of " + source;
  }

  boolean isWithin(double fraction, double other) {
    return Math.abs(other / hertz - 1) <= fraction;
  }
}
