package org.biomil.data;

import java.util.List;
import org.biomil.data.internal.signals.ArrayRecording;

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
   */
  double[] read(int channel, long from, int count);

  /**
   * Reads the integers as stored, for formats that store integers.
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
   * @param samples {@code [channel][sample]}, in the order of {@code channelNames}
   */
  static Recording of(List<String> channelNames, double rate, double[]... samples) {
    return ArrayRecording.of(channelNames, rate, samples);
  }
}
