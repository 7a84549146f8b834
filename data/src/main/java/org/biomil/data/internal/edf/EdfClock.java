package org.biomil.data.internal.edf;

import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.Bytes;

/** Relates two EDF files by the start times in their headers. */
public final class EdfClock {
  private static final int START_AT = 168;
  private static final int START_LENGTH = 16;
  private static final Pattern START =
      Pattern.compile("([ \\d]\\d)\\D([ \\d]\\d)\\D([ \\d]\\d)".repeat(2));

  private EdfClock() {}

  /**
   * The seconds from the start of {@code recording} to that of {@code annotations}. A start that
   * was blanked out, or lies further off than the recording's {@code duration}, counts as the same.
   */
  public static double delay(Path annotations, Path recording, double duration) {
    Optional<LocalDateTime> scored = start(annotations);
    Optional<LocalDateTime> recorded = start(recording);
    if (scored.isEmpty() || recorded.isEmpty() || scored.equals(recorded)) {
      return 0;
    }
    long delay = Duration.between(recorded.get(), scored.get()).toSeconds();
    boolean blanked =
        scored.get().toLocalTime().equals(LocalTime.MIDNIGHT)
            && !scored.get().toLocalDate().isAfter(recorded.get().toLocalDate());
    boolean plausible = !blanked && Math.abs(delay) < duration;
    Warnings.warn(
        "%s: starts %s s %s %s; %s"
            .formatted(
                annotations,
                Math.abs(delay),
                delay > 0 ? "after" : "before",
                recording.getFileName(),
                plausible ? "moving its annotations by that" : "taking both to start together"));
    return plausible ? delay : 0;
  }

  private static Optional<LocalDateTime> start(Path file) {
    Matcher start =
        START.matcher(Bytes.text(Bytes.read(file, START_AT, START_LENGTH), 0, START_LENGTH));
    if (!start.matches()) {
      return Optional.empty();
    }
    int[] f = new int[6];
    Arrays.setAll(f, i -> Integer.parseInt(start.group(i + 1).strip()));
    try {
      // The format's two-digit years run from 1985.
      return Optional.of(
          LocalDateTime.of(f[2] + (f[2] < 85 ? 2000 : 1900), f[1], f[0], f[3], f[4], f[5]));
    } catch (DateTimeException unknown) {
      return Optional.empty();
    }
  }
}
