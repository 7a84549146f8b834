package org.biomil.data.internal.signals;

import java.util.List;
import org.biomil.data.Recording;

/** A recording that comes from a file. */
public interface StoredRecording extends Recording {
  /** The file format, as users know it. */
  String format();

  /** Reads whatever the format's checksums cover, and describes each mismatch. */
  default List<String> verify() {
    return List.of();
  }
}
