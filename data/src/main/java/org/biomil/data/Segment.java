package org.biomil.data;

/**
 * A stretch of a recording. Nothing is read until a model asks for it.
 *
 * @param start seconds from the start of the recording
 * @param end seconds from the start of the recording
 */
public record Segment(Recording recording, double start, double end) implements Bag.Content {
  /** Checks that the stretch is not empty. */
  public Segment {
    if (!(start >= 0 && end > start)) {
      throw new BadInputException(
          recording.name() + ": expected 0 <= start < end, found " + start + " to " + end + " s");
    }
  }

  /** The whole of {@code recording}. */
  public static Segment of(Recording recording) {
    return new Segment(recording, 0, recording.duration());
  }

  /** The length in seconds. */
  public double duration() {
    return end - start;
  }
}
