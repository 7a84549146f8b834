package org.biomil.data.internal.signals;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Evenly spaced binary numbers: one row or column of a stored matrix.
 *
 * @param offset the byte position of the first
 * @param stride how many numbers lie from one to the next
 */
public record Series(
    ByteSource source, NumberType type, ByteOrder order, long offset, int stride, long length) {

  /** The same numbers seen as {@code count} series that take turns. */
  public List<Series> interleaved(int count) {
    return IntStream.range(0, count).mapToObj(i -> part(i, count, length / count)).toList();
  }

  /** The same numbers seen as {@code count} series, one after another. */
  public List<Series> consecutive(int count) {
    long each = length / count;
    return IntStream.range(0, count).mapToObj(i -> part(i * each, 1, each)).toList();
  }

  /** The {@code count} numbers from index {@code first}, as a series. */
  public Series range(long first, long count) {
    return part(first, 1, count);
  }

  private Series part(long first, int step, long count) {
    long position = offset + first * stride * type.bytes();
    return new Series(source, type, order, position, stride * step, count);
  }

  /** The {@code count} numbers from index {@code from}. */
  public double[] read(long from, int count) {
    int spacing = stride * type.bytes();
    int step = Math.max(1, Bytes.CHUNK / spacing);
    double[] values = new double[count];
    for (int done = 0; done < count; ) {
      int n = Math.min(step, count - done);
      byte[] bytes =
          source.read(offset + (from + done) * spacing, (n - 1) * spacing + type.bytes());
      ByteBuffer buffer = ByteBuffer.wrap(bytes).order(order);
      for (int i = 0; i < n; i++) {
        values[done++] = type.get(buffer, i * spacing);
      }
    }
    return values;
  }

  /** The first {@code count} numbers, or all if there are fewer. */
  public double[] head(int count) {
    return read(0, (int) Math.min(count, length));
  }
}
