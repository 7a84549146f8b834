package org.biomil.inference.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.Recording;

/** A recording that grows at its end and forgets its beginning. Not to be read while it grows. */
public final class LiveRecording implements Recording {
  private final List<String> names;
  private final double rate;
  private final double[][] kept;
  private List<Channel> channels;
  private long first;
  private int length;

  /** An empty recording of these channels. */
  public LiveRecording(List<String> names, double rate) {
    this.names = names;
    this.rate = rate;
    kept = new double[names.size()][0];
    channels = Recording.of(names, rate, kept).channels();
  }

  /** Adds {@code samples}; what lies before {@code needed} seconds may be dropped. */
  public void append(double[][] samples, double needed) {
    if (samples.length != kept.length
        || Arrays.stream(samples).anyMatch(s -> s.length != samples[0].length)) {
      throw new BadInputException(
          "expected "
              + kept.length
              + " arrays of one length, for "
              + names
              + ", found the lengths "
              + Arrays.stream(samples).map(s -> s.length).toList());
    }
    int count = samples[0].length;
    if (count > kept[0].length - length) {
      int dropped = (int) Math.max(0, Math.min(length, (long) (needed * rate) - 1 - first));
      length -= dropped;
      first += dropped;
      int capacity = Math.addExact(2 * length, count);
      for (int c = 0; c < kept.length; c++) {
        double[] fresh = new double[capacity];
        System.arraycopy(kept[c], dropped, fresh, 0, length);
        kept[c] = fresh;
      }
    }
    for (int c = 0; c < kept.length; c++) {
      System.arraycopy(samples[c], 0, kept[c], length, count);
    }
    length += count;
    channels = names.stream().map(name -> new Channel(name, "", rate, first + length)).toList();
  }

  @Override
  public String name() {
    return "live stream";
  }

  @Override
  public List<Channel> channels() {
    return channels;
  }

  @Override
  public double[] read(int channel, long from, int count) {
    int start = (int) Objects.checkFromIndexSize(from - first, count, length);
    return Arrays.copyOfRange(kept[channel], start, start + count);
  }
}
