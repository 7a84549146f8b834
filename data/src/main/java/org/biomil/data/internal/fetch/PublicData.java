package org.biomil.data.internal.fetch;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.biomil.data.internal.messages.Suggestions;

/**
 * A data set that can be fetched.
 *
 * @param address the folder that holds its files
 * @param compressed whether the publisher packs each file as a Unix archive NAME.Z
 * @param credit whom to cite, and the licence
 */
public record PublicData(URI address, List<RemoteFile> files, boolean compressed, String credit) {
  /** The names that {@link #named} knows. */
  public static final List<String> NAMES = List.of("mitdb", "musk1");

  /** The data set of this name, at its publisher's address. */
  public static PublicData named(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "mitdb" ->
          new PublicData(
              URI.create("https://physionet.org/files/mitdb/1.0.0/"),
              listed("mitdb.txt"),
              false,
              "MIT-BIH Arrhythmia Database 1.0.0 (Moody and Mark 2001), from PhysioNet"
                  + " (Goldberger et al. 2000). Licence: ODC-By 1.0.");
      case "musk1" ->
          new PublicData(
              URI.create("https://archive.ics.uci.edu/ml/machine-learning-databases/musk/"),
              listed("musk1.txt"),
              true,
              "Musk, version 1 (Dietterich, Lathrop and Lozano-Perez 1997), from the UCI Machine"
                  + " Learning Repository. See the repository for its licence.");
      default -> throw Suggestions.unknown("data set", name, NAMES);
    };
  }

  /** The same files in the folder at {@code mirror}. */
  public PublicData at(URI mirror) {
    return new PublicData(
        mirror.toString().endsWith("/") ? mirror : URI.create(mirror + "/"),
        files,
        compressed,
        credit);
  }

  /** The size of all files. */
  public long bytes() {
    return files.stream().mapToLong(RemoteFile::size).sum();
  }

  /** Reads lines of checksum, size and name. */
  private static List<RemoteFile> listed(String resource) {
    try (InputStream in = Objects.requireNonNull(PublicData.class.getResourceAsStream(resource))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .map(line -> line.split(" ", -1))
          .map(cells -> new RemoteFile(cells[2], Long.parseLong(cells[1]), cells[0]))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
