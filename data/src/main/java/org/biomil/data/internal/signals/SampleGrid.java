package org.biomil.data.internal.signals;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.Recording;

/** Chosen channels of a recording, lined up in rows of one rate without filtering. */
public final class SampleGrid {
  /** Keeps a product of rates that should be whole from falling just short. */
  private static final double SLACK = 1e-5;

  private final Recording recording;
  private final int[] indices;
  private final List<Channel> channels;
  private final Channel pace;

  private SampleGrid(Recording recording, List<String> names, Comparator<Channel> order) {
    List<Channel> all = recording.channels();
    if (all.isEmpty()) {
      throw new BadInputException(recording.name() + ": holds annotations but no signals");
    }
    this.recording = recording;
    indices =
        names.isEmpty()
            ? IntStream.range(0, all.size()).toArray()
            : names.stream().mapToInt(name -> ChannelView.indexOf(recording, name)).toArray();
    channels = Arrays.stream(indices).mapToObj(all::get).toList();
    pace = channels.stream().min(order).orElseThrow();
  }

  /** Rows at the highest rate, in which slower channels repeat. No names means all channels. */
  public static SampleGrid fastest(Recording recording, List<String> names) {
    return new SampleGrid(recording, names, Comparator.comparingDouble(Channel::rate).reversed());
  }

  /**
   * Rows at the lowest rate, in which faster channels are averaged. No names means all channels.
   */
  public static SampleGrid slowest(Recording recording, List<String> names) {
    return new SampleGrid(recording, names, Comparator.comparingDouble(Channel::rate));
  }

  /** The chosen channels. */
  public List<Channel> channels() {
    return channels;
  }

  /** Rows per second. */
  public double rate() {
    return pace.rate();
  }

  /** The number of rows, up to the end of the channel that lasts longest. */
  public long rows() {
    return channels.stream()
        .mapToLong(c -> (long) (c.samples() * (rate() / c.rate()) + SLACK))
        .max()
        .orElseThrow();
  }

  /** A range of rows, as {@code [channel][row]}, of stored integers or of physical values. */
  public double[][] read(long from, int count, boolean digital) {
    return IntStream.range(0, indices.length)
        .mapToObj(c -> column(c, from, count, digital))
        .toArray(double[][]::new);
  }

  private double[] column(int c, long from, int count, boolean digital) {
    Channel channel = channels.get(c);
    long first = sampleAt(channel, from);
    int length = Math.toIntExact(endOf(channel, from + count - 1) - first);
    double[] stored =
        digital
            ? Arrays.stream(recording.readDigital(indices[c], first, length))
                .asDoubleStream()
                .toArray()
            : recording.read(indices[c], first, length);
    if (channel.rate() == rate() && from + count <= channel.samples()) {
      return stored;
    }
    double[] column = new double[count];
    for (int i = 0; i < count; i++) {
      int start = (int) (sampleAt(channel, from + i) - first);
      int end = (int) (endOf(channel, from + i) - first);
      double mean = Arrays.stream(stored, start, end).sum() / (end - start);
      column[i] =
          digital
              ? (double) (long) mean
              : boundary(channel, from + i) < channel.samples() ? mean : Double.NaN;
    }
    return column;
  }

  private long sampleAt(Channel channel, long row) {
    return Math.min(channel.samples() - 1, boundary(channel, row));
  }

  private long endOf(Channel channel, long row) {
    return Math.max(
        sampleAt(channel, row) + 1, Math.min(channel.samples(), boundary(channel, row + 1)));
  }

  private long boundary(Channel channel, long row) {
    return (long) (row * (channel.rate() / rate()) + SLACK);
  }
}
