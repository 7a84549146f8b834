package org.biomil.data.internal.signals;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.biomil.data.Annotation;
import org.biomil.data.Recording;

/** A recording that comes from a file. */
public interface StoredRecording extends Recording {
  /** The file format, as users know it. */
  String format();

  /** The annotations inside the file or beside it, by where they come from. */
  default Map<String, List<Annotation>> annotationSets() {
    return annotations().isEmpty() ? Map.of() : Map.of("embedded", annotations());
  }

  /** The files it is stored in, even if not yet opened; no output may replace them. */
  default List<Path> files() {
    return List.of(Path.of(name()));
  }

  /** Where the rate came from and what was skipped, for {@code inspect}. */
  default Map<String, Object> reading() {
    return Map.of("rate from", "the header");
  }

  /** Reads whatever the format's checksums cover, and describes each mismatch. */
  default List<String> verify() {
    return List.of();
  }
}
