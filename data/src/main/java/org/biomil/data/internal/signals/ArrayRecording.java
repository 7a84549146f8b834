package org.biomil.data.internal.signals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.Recording;

/**
 * A recording held in memory.
 *
 * @param samples {@code [channel][sample]}
 */
public record ArrayRecording(String name, List<Channel> channels, double[][] samples)
    implements Recording {

  /** Channels without units that share one rate. */
  public static ArrayRecording of(List<String> names, double rate, double[][] samples) {
    if (names.size() != samples.length) {
      throw new BadInputException(
          "expected " + names.size() + " arrays, one per channel name, found " + samples.length);
    }
    if (!(rate > 0) || Double.isInfinite(rate)) {
      throw new BadInputException("expected a sampling rate above 0 Hz, found " + rate);
    }
    List<Channel> channels = new ArrayList<>();
    for (int c = 0; c < samples.length; c++) {
      channels.add(new Channel(names.get(c), "", rate, samples[c].length));
    }
    return new ArrayRecording("in-memory recording", List.copyOf(channels), samples);
  }

  @Override
  public double[] read(int channel, long from, int count) {
    Objects.checkFromIndexSize(from, count, samples[channel].length);
    return Arrays.copyOfRange(samples[channel], (int) from, (int) from + count);
  }
}
