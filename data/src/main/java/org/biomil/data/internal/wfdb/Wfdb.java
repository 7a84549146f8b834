package org.biomil.data.internal.wfdb;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.biomil.data.Recording;
import org.biomil.data.internal.signals.StoredRecording;

/** Finds and opens WFDB records. */
public final class Wfdb {
  private Wfdb() {}

  /** The header of the record that {@code path} names, with any extension or none. */
  public static Optional<Path> headerOf(Path path) {
    String name = String.valueOf(path.getFileName());
    return Stream.of(name + ".hea", stem(path) + ".hea", name + ".HEA", stem(path) + ".HEA")
        .map(path::resolveSibling)
        .filter(Files::isRegularFile)
        .findFirst();
  }

  /** Whether {@code header} lists {@code file} among its signal files. */
  public static boolean lists(Path header, Path file) {
    return HeaderParser.parse(header).signals().stream().anyMatch(s -> s.file().equals(file));
  }

  /** The comments in the header of {@code recording}, without their {@code #}, if it has one. */
  public static List<String> comments(Recording recording) {
    return recording.name().toLowerCase(Locale.ROOT).endsWith(".hea")
        ? HeaderParser.parse(Path.of(recording.name())).comments()
        : List.of();
  }

  /** Opens the record that {@code header} describes. */
  public static StoredRecording open(Path header) {
    WfdbHeader parsed = HeaderParser.parse(header);
    return parsed.segments().isEmpty() ? new SingleSegment(parsed) : new MultiSegment(parsed);
  }

  /** The name of {@code path} without its extension. */
  public static String stem(Path path) {
    String name = String.valueOf(path.getFileName());
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(0, dot) : name;
  }
}
