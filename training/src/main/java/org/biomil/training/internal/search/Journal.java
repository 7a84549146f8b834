package org.biomil.training.internal.search;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.inference.internal.Archive;
import org.biomil.inference.internal.Json;
import org.biomil.networks.internal.encoder.OwnParts;
import org.jspecify.annotations.Nullable;

/** The finished trials, kept in a file so that no settings are scored twice, even across a kill. */
public final class Journal {
  private static final int FORMAT = 1;
  private static final String HEADER = "search.json";

  /**
   * What some settings scored.
   *
   * @param score NaN if the trial failed
   * @param failure why it failed; otherwise empty
   */
  public record Entry(Map<String, String> settings, double score, double seconds, String failure) {}

  /** {@code search} names everything besides a trial's settings that decides its score. */
  private record Content(int format, Map<String, String> search, List<Entry> entries) {}

  private final @Nullable Path file;
  private final Content content;

  Journal(@Nullable Path file, Map<String, String> search) {
    this.file = file;
    content = new Content(FORMAT, search, new ArrayList<>());
    if (file != null && Files.exists(file)) {
      Content saved =
          Archive.read(
              file,
              "search",
              a -> Json.MAPPER.treeToValue(a.header(HEADER, FORMAT), Content.class));
      if (search.entrySet().containsAll(saved.search().entrySet())
          && OwnParts.sameIn(search, saved.search())) {
        content.entries().addAll(saved.entries());
      } else {
        Warnings.warn(file + ": is from a search with other data or settings; starting afresh");
      }
    }
  }

  /** The trial of these settings, though it may have called some by an alias. */
  synchronized Optional<Entry> find(
      Map<String, String> settings, UnaryOperator<Map<String, String>> withoutAliases) {
    Map<String, String> wanted = withoutAliases.apply(settings);
    return content.entries().stream()
        .filter(entry -> withoutAliases.apply(entry.settings()).equals(wanted))
        .map(entry -> new Entry(settings, entry.score(), entry.seconds(), entry.failure()))
        .findFirst();
  }

  synchronized void add(Entry entry) {
    content.entries().add(entry);
    if (file != null) {
      Archive.write(file, Map.of(HEADER, Json.bytes(content)));
    }
  }
}
