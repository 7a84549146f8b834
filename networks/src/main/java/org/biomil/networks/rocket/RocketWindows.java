package org.biomil.networks.rocket;

import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.crops.Tiling;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.data.internal.labels.Spans;
import org.biomil.data.internal.preprocessing.PreparedSignal;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.biomil.data.internal.preprocessing.SampleRates;

/**
 * How bags are read: at one rate and, if they are much longer than usual, in equal stretches of
 * about the usual length.
 *
 * @param usual the samples of a stretch
 */
record RocketWindows(double rate, int usual) {
  private static final int MOST_SAMPLES = 1 << 19;

  /** Bags up to so many times the usual length are read whole. */
  private static final double WHOLE = 2.5;

  RocketWindows {
    if (!(rate > 0) || usual < 1 || usual > MOST_SAMPLES) {
      throw new BadInputException(
          "expected stretches of 1 to " + MOST_SAMPLES + " samples at a rate above 0 Hz");
    }
  }

  /** The median rate, unless {@code asked} is above 0, and the median length of {@code bags}. */
  static RocketWindows fit(List<Bag> bags, double asked) {
    double rate = SampleRates.choose(asked, bags);
    double seconds =
        SignalMath.median(
            bags.stream().mapToDouble(b -> Spans.of(b.segment()).duration()).toArray());
    int channels = bags.get(0).segment().recording().channels().size();
    double most = MOST_SAMPLES / Math.max(1, channels / 4.0);
    return new RocketWindows(rate, (int) Math.max(1, Math.round(Math.min(most, seconds * rate))));
  }

  PreparedSignal open(Bag bag) {
    return Preprocessing.at(rate).open(bag.segment());
  }

  /** The stretches of {@code signal}. */
  Tiling of(PreparedSignal signal) {
    double times = (double) signal.length() / usual;
    return Tiling.equalParts(
        signal.length(), times <= WHOLE ? 1 : Math.toIntExact(Math.round(times)));
  }

  /** Stretch {@code index} as {@code [channel][sample]}. */
  float[][] read(PreparedSignal signal, int index) {
    return signal.read(of(signal).start(index), of(signal).width(index));
  }
}
