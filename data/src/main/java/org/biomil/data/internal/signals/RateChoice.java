package org.biomil.data.internal.signals;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Warnings;

/**
 * Settles the rate and the gaps of channels from a stated rate, clocks and a sample counter.
 *
 * <p>Even times that the device wrote decide both. Times that jitter, or that a host computer
 * wrote, yield to a stated rate, and to a counter about what is missing.
 */
public final class RateChoice {
  /** How far a device's crystal, or a host's clock, may be from a stated rate. */
  private static final double DEVICE_DRIFT = 0.01;

  private static final double HOST_DRIFT = 0.05;

  /** A smaller disagreement is not worth a warning. */
  private static final double NOTICEABLE = 1e-3;

  private final Path file;
  private final long samples;
  private final Optional<StatedRate> stated;

  /** For channels of {@code samples} stored values. */
  public RateChoice(Path file, long samples, Optional<StatedRate> stated) {
    this.file = file;
    this.samples = samples;
    this.stated = stated;
  }

  /** The sampling of channels that have neither times nor a counter. */
  public Sampling sampling() {
    return sampling(List.of(), Optional.empty());
  }

  /** The sampling, from the steadiest of {@code times}. */
  public Sampling sampling(List<TimeColumn> times, Optional<SampleCounter> counter) {
    SampleClock clock = null;
    for (TimeColumn column : samples < 2 ? List.<TimeColumn>of() : times) {
      SampleClock other = new SampleClock(file, column, stated.map(StatedRate::hertz).orElse(0.0));
      clock = clock == null || other.unevenness() < clock.unevenness() / 2 ? other : clock;
      if (clock.unevenness() < 0.5) {
        break;
      }
    }
    if (clock == null) {
      StatedRate rate =
          stated.orElseThrow(
              () ->
                  new BadInputException(
                      file,
                      "states no sampling rate and has no times in a known unit; give it with --rate HZ"));
      if (rate.authority() == StatedRate.Authority.GUESS) {
        Warnings.warn(
            "%s: taking the %s as the sampling rate; if it is not, give --rate"
                .formatted(file, rate.describe()));
      }
      return at(
          rate,
          counter
              .map(SampleCounter::timeline)
              .orElseGet(() -> SampleTimeline.continuous(file, samples)));
    }
    Optional<SampleTimeline> counted =
        clock.isSteady() && !clock.isHost()
            ? Optional.empty()
            : counter.filter(SampleCounter::countsSamples).map(SampleCounter::timeline);
    return stated.isPresent() ? reconcile(stated.get(), clock, counted) : measure(clock, counted);
  }

  private Sampling measure(SampleClock clock, Optional<SampleTimeline> counted) {
    if (counted.isEmpty()
        || (clock.isSteady() && clock.sampling().timeline().length() == counted.get().length())) {
      return clock.sampling();
    }
    return new Sampling(
        clock.rateOver(counted.get()), counted.get(), clock.source() + " and the sample counter");
  }

  private Sampling reconcile(StatedRate rate, SampleClock clock, Optional<SampleTimeline> counted) {
    if (clock.isSteady()) {
      Sampling own = clock.sampling();
      double drift =
          clock.isHost()
              ? HOST_DRIFT
              : rate.authority() == StatedRate.Authority.USER ? 0 : DEVICE_DRIFT;
      if (!rate.isWithin(Math.max(drift, 2 * clock.doubt()), own.rate())) {
        if (rate.authority() != StatedRate.Authority.GUESS
            && !rate.isWithin(NOTICEABLE, own.rate())) {
          Warnings.warn(
              "%s: using the %s of its even times, not the %s"
                  .formatted(file, StatedRate.show(own.rate()), rate.describe()));
        }
        return own;
      }
    }
    SampleTimeline timeline = counted.orElseGet(() -> clock.timelineAt(rate.hertz()));
    double measured = clock.meanRate(timeline);
    if (!rate.isWithin(Math.max(NOTICEABLE, clock.spanDoubt()), measured)) {
      Warnings.warn(
          "%s: using the %s, though its times give %s"
              .formatted(file, rate.describe(), StatedRate.show(measured)));
    } else if (!clock.isEven()) {
      Warnings.warn(
          "%s: its times are not evenly spaced, so the %s is used"
              .formatted(file, rate.describe()));
    }
    return at(rate, timeline);
  }

  private Sampling at(StatedRate rate, SampleTimeline timeline) {
    return new Sampling(SignalLimits.rate(file, rate.hertz()), timeline, rate.source());
  }
}
