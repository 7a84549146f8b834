package org.biomil.data.internal.crops;

import java.util.function.IntToLongFunction;

/**
 * The windows that cover a signal, in order. Positions are in samples.
 *
 * @param length of the signal
 * @param count of windows, at least one
 */
public record Tiling(long length, int count, IntToLongFunction starts, IntToLongFunction ends) {
  /**
   * Windows that overlap by about two margins, and whose starts lie on a grid where they can. A
   * signal no longer than a window is one window.
   */
  public static Tiling of(long length, int window, int margin, int grid) {
    int hop = hop(window, margin, grid);
    int step = step(window, margin, grid);
    long lastStart = (Math.max(0, length - window) + step - 1) / step * step;
    return ofWidth(
        length, window, (lastStart + hop - 1) / hop + 1, i -> Math.min((long) i * hop, lastStart));
  }

  /** The samples between the starts of the windows of {@link #of}; the last may start sooner. */
  public static int hop(int window, int margin, int grid) {
    int step = step(window, margin, grid);
    return withoutMargins(window, margin) / step * step;
  }

  /** What all those starts are multiples of: the grid, or 1 if that is too coarse. */
  public static int step(int window, int margin, int grid) {
    return grid <= withoutMargins(window, margin) ? grid : 1;
  }

  /** Evenly spaced windows that overlap by half or more, and of which the last ends the signal. */
  public static Tiling halfOverlapping(long length, int window) {
    long room = Math.max(0, length - window);
    long hops = Math.min(room, (2 * room + window - 1) / window);
    return ofWidth(length, window, hops + 1, i -> i * room / Math.max(1, hops));
  }

  /** {@code count} windows without overlap, whose lengths differ by one sample at most. */
  public static Tiling equalParts(long length, int count) {
    return new Tiling(length, count, i -> length * i / count, i -> length * (i + 1) / count);
  }

  /** The first sample of window {@code index}. */
  public long start(int index) {
    return starts.applyAsLong(index);
  }

  /** One past its last sample. */
  public long end(int index) {
    return ends.applyAsLong(index);
  }

  /** Its number of samples. */
  public int width(int index) {
    return (int) (end(index) - start(index));
  }

  /**
   * The first sample that belongs to window {@code index} when neighbours split their overlap
   * evenly; for {@code count}, the length.
   */
  public long border(int index) {
    return index == 0 ? 0 : index == count ? length : (start(index) + end(index - 1)) / 2;
  }

  private static Tiling ofWidth(long length, int window, long count, IntToLongFunction starts) {
    return new Tiling(
        length,
        Math.toIntExact(count),
        starts,
        i -> Math.min(length, starts.applyAsLong(i) + window));
  }

  private static int withoutMargins(int window, int margin) {
    return window - 2 * Math.min(margin, window / 4);
  }
}
