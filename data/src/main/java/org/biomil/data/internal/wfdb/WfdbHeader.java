package org.biomil.data.internal.wfdb;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.biomil.data.Channel;
import org.biomil.data.internal.signals.ChannelNames;
import org.biomil.data.internal.signals.SignalLimits;

/**
 * A parsed header. It has signals or segments, or neither if the record is only annotations.
 *
 * @param rate frames per second
 * @param frames the stated length; 0 if there is none
 * @param comments without their {@code #}
 */
record WfdbHeader(
    Path file,
    double rate,
    long frames,
    List<Signal> signals,
    List<Part> segments,
    List<String> comments) {

  /** The name that stands for no file: a gap, or a signal without samples. */
  static final String ABSENT = "~";

  /**
   * One signal line.
   *
   * @param perFrame samples in each frame
   * @param skew how many stored frames precede the signal's first
   * @param offset bytes before the first sample
   * @param initial the value that format 8's first difference adds to
   */
  record Signal(
      Path file,
      int format,
      int perFrame,
      int skew,
      long offset,
      Scale scale,
      int resolution,
      int initial,
      OptionalInt checksum,
      String description) {}

  /** The calibration {@code physical = (digital - baseline) / gain}. */
  record Scale(double gain, double baseline, String unit) {
    double physical(int digital) {
      return (digital - baseline) / gain;
    }
  }

  /** One segment line. */
  record Part(String name, long frames) {}

  List<String> names() {
    return ChannelNames.distinct(signals.stream().map(Signal::description).toList());
  }

  /** The signals as channels of a record that is {@code length} frames long. */
  List<Channel> channels(long length) {
    List<String> names = names();
    return IntStream.range(0, signals.size())
        .mapToObj(i -> channel(names.get(i), signals.get(i), length))
        .toList();
  }

  private Channel channel(String name, Signal signal, long length) {
    SignalLimits.within(file, "frames", length, 1, SignalLimits.SAMPLES / signal.perFrame());
    return new Channel(
        name, signal.scale().unit(), rate * signal.perFrame(), length * signal.perFrame());
  }
}
