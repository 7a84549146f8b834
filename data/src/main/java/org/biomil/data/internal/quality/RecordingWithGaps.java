package org.biomil.data.internal.quality;

import org.biomil.data.Recording;

/** A recording that knows where nothing is stored, so that a gap of months need not be read. */
public interface RecordingWithGaps {
  /** The first sample of {@code channel} from {@code from} on that may be stored. */
  long nextStored(int channel, long from);

  /** Likewise for any recording. */
  static long nextStored(Recording recording, int channel, long from) {
    return recording instanceof RecordingWithGaps gapped ? gapped.nextStored(channel, from) : from;
  }
}
