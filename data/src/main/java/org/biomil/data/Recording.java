package org.biomil.data;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Signals recorded together, read a range at a time. A recording holds no open file between calls
 * and is safe to share between threads.
 */
public interface Recording {
  /** What messages call this recording: the path of its file, if it has one. */
  String name();

  /** The channels in file order. Their rates may differ. */
  List<Channel> channels();

  /**
   * Reads physical values in the channel's unit. Gaps and invalid samples are NaN.
   *
   * @param channel an index into {@link #channels()}
   * @param from the first sample, counted at that channel's rate
   * @param count how many; the range must lie inside the channel
   * @return a new array of {@code count} values
   */
  double[] read(int channel, long from, int count);

  /**
   * Reads {@code count} integers as stored, for formats that store integers. The range is that of
   * {@link #read}.
   *
   * @throws BadInputException if the format holds physical values only
   */
  default int[] readDigital(int channel, long from, int count) {
    throw new BadInputException(name() + ": holds physical values only, no digital ones");
  }

  /** The annotations stored inside the recording's own file, in time order. */
  default List<Annotation> annotations() {
    return List.of();
  }

  /** The length in seconds of the longest channel. */
  default double duration() {
    return channels().stream().mapToDouble(c -> c.samples() / c.rate()).max().orElse(0);
  }

  /**
   * A recording of values in memory, without units. The arrays are not copied.
   *
   * @param rate samples per second, of every channel
   * @param samples {@code [channel][sample]}, in the order of {@code channelNames}; NaN in a gap
   */
  static Recording of(List<String> channelNames, double rate, double[]... samples) {
    if (channelNames.size() != samples.length) {
      throw new BadInputException(
          "expected %s arrays, one per channel name, found %s"
              .formatted(channelNames.size(), samples.length));
    }
    List<Channel> channels =
        IntStream.range(0, samples.length)
            .mapToObj(c -> new Channel(channelNames.get(c), "", rate, samples[c].length))
            .toList();
    return of("in-memory recording", channels, samples);
  }

  /**
   * A recording of values in memory whose channels have their own units and rates. The arrays are
   * not copied.
   *
   * @param name what messages call it
   * @param samples {@code [channel][sample]}, as many as each channel states; NaN in a gap
   */
  static Recording of(String name, List<Channel> channels, double[]... samples) {
    List<Channel> listed = List.copyOf(channels);
    List<Long> stated = listed.stream().map(Channel::samples).toList();
    List<Long> found = Arrays.stream(samples).map(values -> (long) values.length).toList();
    if (!stated.equals(found)) {
      throw new BadInputException(
          name + ": expected arrays of the channels' lengths " + stated + ", found " + found);
    }
    for (Channel channel : listed) {
      if (!(channel.rate() > 0) || Double.isInfinite(channel.rate())) {
        throw new BadInputException("expected a sampling rate above 0 Hz, found " + channel.rate());
      }
    }
    return new Recording() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public List<Channel> channels() {
        return listed;
      }

      @Override
      public double[] read(int channel, long from, int count) {
        Objects.checkFromIndexSize(from, count, samples[channel].length);
        return Arrays.copyOfRange(samples[channel], (int) from, (int) from + count);
      }
    };
  }
}
