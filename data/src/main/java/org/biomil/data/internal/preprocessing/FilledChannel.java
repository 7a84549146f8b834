package org.biomil.data.internal.preprocessing;

import java.util.Arrays;
import org.biomil.data.Channel;
import org.biomil.data.Recording;
import org.biomil.data.internal.messages.Warnings;

/**
 * One channel of a segment, without gaps. A straight line joins the valid samples on either side of
 * a gap; at an end of the segment the nearest valid value is held; with no valid sample, all is
 * zero. Samples count from the start of the segment.
 */
final class FilledChannel {
  private static final double LARGEST = 1e30;
  private static final int SEARCH_BLOCK = 1 << 14;

  private final Recording recording;
  private final int index;
  private final Channel channel;
  private final long offset;
  private final long length;

  /** The latest gap searched, so that reading through a long one searches it once. */
  private volatile Gap searched = new Gap(new Sample(0, 0), new Sample(0, 0));

  FilledChannel(Recording recording, int index, double start, double seconds) {
    this.recording = recording;
    this.index = index;
    channel = recording.channels().get(index);
    offset = Math.round(start * channel.rate());
    long wanted = Math.round(seconds * channel.rate());
    // Rounding both the start and the length up may overshoot the channel by one sample.
    length = Math.max(1, offset + wanted == channel.samples() + 1 ? wanted - 1 : wanted);
  }

  double rate() {
    return channel.rate();
  }

  long length() {
    return length;
  }

  double[] read(long from, int count) {
    double[] x = raw(from, count);
    int i = 0;
    while (i < count) {
      int start = i;
      while (i < count && !isValid(x[i])) {
        i++;
      }
      if (i > start) {
        Gap gap =
            start == 0 || i == count
                ? search(from + start)
                : new Gap(new Sample(from + start - 1, x[start - 1]), new Sample(from + i, x[i]));
        for (int k = start; k < i; k++) {
          x[k] = gap.valueAt(from + k);
        }
        Warnings.warn(
            recording.name()
                + ": channel "
                + channel.name()
                + " has gaps or invalid samples; they are bridged by straight lines");
      }
      i++;
    }
    return x;
  }

  /** Samples as stored; those after the end of a channel shorter than the others are NaN. */
  private double[] raw(long from, int count) {
    int stored = (int) Math.max(0, Math.min(count, channel.samples() - offset - from));
    double[] x = stored > 0 ? recording.read(index, offset + from, stored) : new double[0];
    if (stored < count) {
      x = Arrays.copyOf(x, count);
      Arrays.fill(x, stored, count, Double.NaN);
    }
    return x;
  }

  private Gap search(long missing) {
    Gap gap = searched;
    if (missing <= gap.before().index() || missing >= gap.after().index()) {
      gap = new Gap(nearestValid(missing, -1), nearestValid(missing, 1));
      searched = gap;
    }
    return gap;
  }

  /** The first valid sample in {@code direction}, or NaN just outside the segment. */
  private Sample nearestValid(long missing, int direction) {
    for (long at = missing; at >= 0 && at < length; at += (long) direction * SEARCH_BLOCK) {
      int count = (int) Math.min(SEARCH_BLOCK, direction > 0 ? length - at : at + 1);
      long from = direction > 0 ? at : at - count + 1;
      double[] x = raw(from, count);
      for (int i = (int) (at - from); i >= 0 && i < count; i += direction) {
        if (isValid(x[i])) {
          return new Sample(from + i, x[i]);
        }
      }
    }
    return new Sample(direction > 0 ? length : -1, Double.NaN);
  }

  private static boolean isValid(double value) {
    return Math.abs(value) <= LARGEST;
  }

  private record Sample(long index, double value) {}

  private record Gap(Sample before, Sample after) {
    double valueAt(long index) {
      if (Double.isNaN(before.value())) {
        return Double.isNaN(after.value()) ? 0 : after.value();
      }
      if (Double.isNaN(after.value())) {
        return before.value();
      }
      double share = (double) (index - before.index()) / (after.index() - before.index());
      return before.value() + share * (after.value() - before.value());
    }
  }
}
