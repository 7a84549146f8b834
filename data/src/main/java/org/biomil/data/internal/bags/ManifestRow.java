package org.biomil.data.internal.bags;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.biomil.data.BadInputException;
import org.biomil.data.Span;
import org.biomil.data.internal.files.SymbolicLinks;
import org.biomil.data.internal.table.CsvWriter;
import org.jspecify.annotations.Nullable;

/**
 * One row of a manifest to be written.
 *
 * @param file the recording, absolute or relative to the working directory
 * @param label empty if unknown
 * @param subject empty if unknown
 * @param beats the file of reference times, if there is one
 * @param episodes the file of reference episodes, if that is another
 */
public record ManifestRow(
    Path file,
    String label,
    String subject,
    Span span,
    String id,
    @Nullable Path beats,
    @Nullable Path episodes) {
  private static final List<String> HEADER =
      List.of("file", "label", "subject", "start", "end", "id", "beats", "episodes");

  /** A row with at most one file of references. */
  public ManifestRow(
      Path file, String label, String subject, Span span, String id, @Nullable Path beats) {
    this(file, label, subject, span, id, beats, null);
  }

  /** Writes {@code rows} atomically, with paths relative to {@code manifest}. */
  public static void write(Path manifest, List<ManifestRow> rows) {
    write(manifest, rows, OptionalDouble.empty());
  }

  /** Also writes the {@code rate} of recordings that state none, so that readers need no option. */
  static void write(Path manifest, List<ManifestRow> rows, OptionalDouble rate) {
    Path target = SymbolicLinks.withRealFolder(manifest);
    Map<Path, String> known = new HashMap<>();
    Function<Path, String> relative = file -> relative(target, SymbolicLinks.withRealFolder(file));
    int width = HEADER.size() - (rows.stream().anyMatch(row -> row.episodes != null) ? 0 : 1);
    List<String> header = new ArrayList<>(HEADER.subList(0, width));
    rate.ifPresent(hertz -> header.add("rate"));
    CsvWriter.write(
        manifest,
        header,
        csv -> {
          for (ManifestRow row : rows) {
            Object[] cells = {
              known.computeIfAbsent(row.file, relative),
              row.label,
              row.subject,
              row.span.start(),
              row.span.end(),
              row.id,
              row.beats == null ? null : known.computeIfAbsent(row.beats, relative),
              row.episodes == null ? null : known.computeIfAbsent(row.episodes, relative)
            };
            List<@Nullable Object> kept = new ArrayList<>(Arrays.asList(cells).subList(0, width));
            rate.ifPresent(kept::add);
            csv.row(kept.toArray());
          }
        });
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
