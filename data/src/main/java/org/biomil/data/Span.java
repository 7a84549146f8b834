package org.biomil.data;

/**
 * A stretch of time, in seconds from the start of a recording.
 *
 * @param start the first instant inside it
 * @param end the first instant after it
 */
public record Span(double start, double end) {
  /** The length in seconds. */
  public double duration() {
    return end - start;
  }

  /** Whether {@code time}, in seconds, lies inside. */
  public boolean contains(double time) {
    return time >= start && time < end;
  }
}
