package org.biomil.data.internal.bags;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.biomil.data.BadInputException;
import org.biomil.data.ReadOptions;
import org.biomil.data.Recording;
import org.biomil.data.internal.files.FileGuard;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.RecordingFormats;
import org.biomil.data.internal.signals.SignalFormat;
import org.biomil.data.internal.signals.StoredRecording;
import org.biomil.data.internal.table.TextFiles;
import org.biomil.data.internal.wfdb.Wfdb;

/** Finds the recordings in a folder and below it, among the files that come with them. */
final class RecordingFolders {
  private static final int MAX_FILES = 1_000_000;
  private static final Pattern TABLE = Pattern.compile("(?is).*\\.(csv|tsv|txt|xlsx)(\\.gz)?");
  private static final Pattern PAPERWORK =
      Pattern.compile(
          "(?is)(readme|licen[cs]e|records|annotators|sha\\d*sums|md5sums|thumbs\\.db|desktop\\.ini).*"
              + "|.*(\\.(html?|md|pdf|json|png|jpg|biomil|checkpoint)|_(events|channels|scans)\\.tsv)");

  private RecordingFolders() {}

  /** The recordings with signals, in the order of their paths. Other files get one warning. */
  static List<Recording> open(Path folder, ReadOptions options) {
    List<Path> files = files(folder);
    Set<Path> stems = new HashSet<>();
    files.stream().filter(RecordingFolders::isContainer).forEach(f -> stems.add(stem(f)));
    Set<Path> headers = new HashSet<>();
    files.stream().filter(f -> hasExtension(f, "hea")).forEach(f -> headers.add(stem(f)));
    Map<Path, StoredRecording> opened = new LinkedHashMap<>();
    Map<Path, BadInputException> failed = new LinkedHashMap<>();
    List<Path> ignored = new ArrayList<>();
    for (Path file : files) {
      boolean own =
          isContainer(file) && (hasExtension(file, "hea") || !headers.contains(stem(file)));
      if (!own && (stems.contains(stem(file)) || stems.contains(stem(stem(file))))) {
        continue;
      }
      try {
        if (!own && !isTable(file)) {
          ignored.add(file);
        } else if (own || !DatasetFormat.listsRecordings(file)) {
          opened.put(file, RecordingFormats.open(DatasetFormat.requireRecording(file), options));
        }
      } catch (BadInputException e) {
        failed.put(file, e);
      }
    }
    // The segments of a long WFDB record have headers of their own.
    Set<Path> parts = new HashSet<>();
    opened.forEach(
        (file, r) -> r.files().stream().filter(f -> !f.equals(file)).forEach(parts::add));
    opened.keySet().removeAll(parts);
    failed.keySet().removeAll(parts);
    ignored.removeIf(parts::contains);
    failed.forEach(
        (file, problem) -> {
          if (stems.isEmpty() || !isTable(file)) {
            throw problem;
          }
          ignored.add(file);
        });
    if (!ignored.isEmpty()) {
      Warnings.warn(
          "%s: leaving out %s files that cannot be read as recordings, such as %s"
              .formatted(folder, ignored.size(), ignored.get(0)));
    }
    List<Recording> recordings =
        opened.values().stream()
            .filter(r -> !r.channels().isEmpty())
            .map(r -> (Recording) r)
            .toList();
    if (recordings.isEmpty()) {
      throw new BadInputException(folder, "holds no recordings");
    }
    return recordings;
  }

  /**
   * All files below {@code folder} that are neither hidden, paperwork nor about to be rewritten.
   */
  static List<Path> files(Path folder) {
    Path root = folder.toAbsolutePath().normalize();
    try (Stream<Path> walk = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
      List<Path> all = walk.limit(MAX_FILES + 1).toList();
      if (all.size() > MAX_FILES) {
        throw new BadInputException(folder, "expected at most " + MAX_FILES + " files in a folder");
      }
      return all.stream()
          .filter(file -> !isHidden(root.relativize(file)) && Files.isRegularFile(file))
          .filter(file -> !isPaperwork(file))
          .filter(file -> !FileGuard.isEarlierResult(file))
          .sorted()
          .toList();
    } catch (UncheckedIOException e) {
      throw TextFiles.unreadable(folder, Objects.requireNonNull(e.getCause()));
    } catch (IOException e) {
      throw TextFiles.unreadable(folder, e);
    }
  }

  /** JSON is paperwork unless the user has a format for it. */
  private static boolean isPaperwork(Path file) {
    return PAPERWORK.matcher(String.valueOf(file.getFileName())).matches()
        && !(hasExtension(file, "json") && RecordingFormats.isOwn(file));
  }

  static boolean isTable(Path file) {
    return TABLE.matcher(file.toString()).matches();
  }

  private static boolean isContainer(Path file) {
    return !isTable(file)
        && (RecordingFormats.isOwn(file)
            || Stream.of(SignalFormat.values())
                .flatMap(format -> format.extensions().stream())
                .anyMatch(e -> hasExtension(file, e)));
  }

  private static boolean hasExtension(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith("." + extension);
  }

  private static boolean isHidden(Path relative) {
    for (Path name : relative) {
      if (name.toString().matches("(?s)(\\.|~\\$|__MACOSX).*")) {
        return true;
      }
    }
    return false;
  }

  private static Path stem(Path file) {
    return file.resolveSibling(Wfdb.stem(file));
  }
}
