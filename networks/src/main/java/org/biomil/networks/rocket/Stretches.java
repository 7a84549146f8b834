package org.biomil.networks.rocket;

import java.util.Arrays;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Channel;
import org.biomil.data.Segment;
import org.biomil.data.internal.preprocessing.PreparedSignal;
import org.biomil.data.internal.preprocessing.Preprocessing;

/**
 * How bags are read: at one rate and, if they are much longer than usual, in equal stretches of
 * about the usual length.
 *
 * @param usual the samples of a stretch
 */
record Stretches(double rate, int usual) {
  private static final int MOST_SAMPLES = 1 << 19;

  /** Bags up to so many times the usual length are read whole. */
  private static final double WHOLE = 2.5;

  Stretches {
    if (!(rate > 0) || usual < 1 || usual > MOST_SAMPLES) {
      throw new BadInputException(
          "expected stretches of 1 to " + MOST_SAMPLES + " samples at a rate above 0 Hz");
    }
  }

  /** The median rate, unless {@code asked} is above 0, and the median length of {@code bags}. */
  static Stretches of(List<Bag> bags, double asked) {
    List<Segment> segments = bags.stream().map(Bag::segment).toList();
    double rate =
        asked > 0 ? asked : median(segments.stream().mapToDouble(Stretches::rate).toArray());
    double seconds =
        median(
            segments.stream()
                .mapToDouble(s -> Math.min(s.end(), s.recording().duration()) - s.start())
                .toArray());
    int channels = segments.get(0).recording().channels().size();
    double most = MOST_SAMPLES / Math.max(1, channels / 4.0);
    return new Stretches(rate, (int) Math.max(1, Math.round(Math.min(most, seconds * rate))));
  }

  PreparedSignal open(Bag bag) {
    return Preprocessing.at(rate).open(bag.segment());
  }

  /** The number of stretches of {@code signal}. */
  int count(PreparedSignal signal) {
    double times = (double) signal.length() / usual;
    return times <= WHOLE ? 1 : Math.toIntExact(Math.round(times));
  }

  /** The first sample of stretch {@code index}, which may be the one after the last. */
  long start(PreparedSignal signal, int index) {
    return signal.length() * index / count(signal);
  }

  /** Stretch {@code index} as {@code [channel][sample]}. */
  float[][] read(PreparedSignal signal, int index) {
    long start = start(signal, index);
    return signal.read(start, (int) (start(signal, index + 1) - start));
  }

  private static double rate(Segment segment) {
    return segment.recording().channels().stream().mapToDouble(Channel::rate).max().orElseThrow();
  }

  private static double median(double[] values) {
    Arrays.sort(values);
    return values[values.length / 2];
  }
}
