package org.biomil.data.internal.bags;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.biomil.data.BadInputException;
import org.biomil.data.Span;
import org.biomil.data.internal.table.CsvWriter;
import org.biomil.data.internal.table.TextFiles;
import org.jspecify.annotations.Nullable;

/**
 * One row of a manifest to be written.
 *
 * @param file the recording, absolute or relative to the working directory
 * @param label empty if unknown
 * @param subject empty if unknown
 * @param beats the file of reference times, if there is one
 */
public record ManifestRow(
    Path file, String label, String subject, Span span, String id, @Nullable Path beats) {
  private static final List<String> HEADER =
      List.of("file", "label", "subject", "start", "end", "id", "beats");

  /** Writes {@code rows} atomically, with paths relative to {@code manifest}. */
  public static void write(Path manifest, List<ManifestRow> rows) {
    Path target = withRealFolder(manifest);
    Map<Path, String> known = new HashMap<>();
    Function<Path, String> relative = file -> relative(target, withRealFolder(file));
    CsvWriter.write(
        manifest,
        HEADER,
        csv -> {
          for (ManifestRow row : rows) {
            csv.row(
                known.computeIfAbsent(row.file, relative),
                row.label,
                row.subject,
                row.span.start(),
                row.span.end(),
                row.id,
                row.beats == null ? null : known.computeIfAbsent(row.beats, relative));
          }
        });
  }

  /** Resolves links among the folders of {@code file}, so that ".." leads where it seems to. */
  static Path withRealFolder(Path file) {
    Path absolute = file.toAbsolutePath();
    Path folder = absolute.getParent();
    if (folder == null) {
      return absolute;
    }
    try {
      Path real = Files.exists(folder) ? folder.toRealPath() : withRealFolder(folder);
      return real.resolve(absolute.getFileName()).normalize();
    } catch (IOException e) {
      throw TextFiles.unreadable(folder, e);
    }
  }

  private static String relative(Path manifest, Path file) {
    if (file.equals(manifest)) {
      throw new BadInputException(manifest, "is one of the inputs; write the manifest elsewhere");
    }
    boolean sameDrive = Objects.equals(manifest.getRoot(), file.getRoot());
    Path path = sameDrive ? manifest.resolveSibling("").relativize(file) : file;
    return path.toString().replace(File.separatorChar, '/');
  }
}
