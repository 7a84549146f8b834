package org.biomil.data.internal.quality;

import org.biomil.data.Span;

/** A stretch in which a channel shows nothing. */
public record DeadStretch(Span span, Kind kind) {
  /** What the channel does instead. */
  public enum Kind {
    /** No valid sample. */
    MISSING,
    /** One value. */
    FLAT,
    /** One value, reached and left by the smallest step, as with a coarse sensor at rest. */
    RESTING,
    /** Nearly every sample is at one end of the range or the other. */
    PINNED,
    /** The whole channel has two values: the rails, or neighbouring steps of a coarse sensor. */
    TWO_VALUED,
    /** Most samples are invalid. */
    PATCHY
  }
}
