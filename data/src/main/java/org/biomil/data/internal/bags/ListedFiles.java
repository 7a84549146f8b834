package org.biomil.data.internal.bags;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.files.FileGuard;
import org.biomil.data.internal.files.SymbolicLinks;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.RecordingFormats;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.table.TextFiles;

/** Finds the files that a manifest lists, even if it was written on another system. */
final class ListedFiles {
  private static final Pattern WINDOWS_ROOT = Pattern.compile("[A-Za-z]:[/\\\\]|\\\\\\\\");
  private static final int MAX_PATH = 4096;

  private final Path manifest;
  private final Path folder;
  private final Map<String, Path> found = new HashMap<>();
  private final Map<Path, String> moved = new HashMap<>();

  ListedFiles(Path manifest) {
    this.manifest = manifest;
    folder = SymbolicLinks.withRealFolder(manifest).resolveSibling("");
  }

  /** The file, or WFDB record without extension, that {@code text} names. */
  Path find(String text) {
    try {
      Path file = found.computeIfAbsent(text, this::search);
      FileGuard.input(file);
      return file;
    } catch (InvalidPathException e) {
      throw new BadInputException(Table.show(text) + " is no valid path: " + e.getReason(), e);
    }
  }

  /** Whether {@code text} names a file or a WFDB record. It lists no folder, and so is quick. */
  boolean has(String text) {
    try {
      Path path = folder.resolve(text.replace('\\', '/'));
      return !text.isEmpty()
          && (Files.isRegularFile(path)
              || RecordingFormats.extensions().stream()
                  .anyMatch(extension -> Files.isRegularFile(Path.of(path + "." + extension))));
    } catch (InvalidPathException invalid) {
      return false;
    }
  }

  /** Lists of labels often name their recordings without the extension. */
  private Optional<Path> withExtension(String name) {
    List<Path> matches =
        RecordingFormats.extensions().stream()
            .map(extension -> folder.resolve(name + "." + extension))
            .filter(Files::isRegularFile)
            .toList();
    if (matches.size() > 1) {
      throw new BadInputException(
          "%s may be %s or %s; add the extension"
              .formatted(name, matches.get(0).getFileName(), matches.get(1).getFileName()));
    }
    return matches.stream().findFirst();
  }

  private Path search(String text) {
    if (text.length() > MAX_PATH) {
      throw new BadInputException("expected a path, found " + text.length() + " characters");
    }
    Path literal = folder.resolve(text);
    if (exists(literal)) {
      return SymbolicLinks.withRealFolder(literal);
    }
    String slashed = text.replace('\\', '/');
    Optional<Path> match =
        WINDOWS_ROOT.matcher(text).lookingAt() ? besideManifest(slashed) : loosely(slashed);
    return match
        .or(() -> withExtension(slashed))
        .map(SymbolicLinks::withRealFolder)
        .orElseThrow(
            () ->
                new BadInputException(
                    "no such file: " + text + " (relative paths start from " + folder + ")"));
  }

  /** Looks for the longest tail of a path on another computer that exists here. */
  private Optional<Path> besideManifest(String path) {
    for (int slash = path.indexOf('/', 2); slash >= 0; slash = path.indexOf('/', slash + 1)) {
      Optional<Path> match = loosely("./" + path.substring(slash + 1));
      if (match.isPresent()) {
        String other = moved.putIfAbsent(match.get(), path);
        if (other != null && !other.equalsIgnoreCase(path)) {
          throw new BadInputException(
              other + " and " + path + " are not on this computer; use relative paths");
        }
        Warnings.warn(manifest + ": lists Windows drives; using the files found beside it instead");
        return match;
      }
    }
    return Optional.empty();
  }

  /** Matches names as Windows and macOS do, ignoring case and the composition of accents. */
  private Optional<Path> loosely(String path) {
    Path exact = folder.resolve(path);
    if (exists(exact)) {
      return Optional.of(exact);
    }
    Path current = exact.getRoot();
    for (Path name : exact) {
      Path next = current.resolve(name);
      List<Path> matches = exists(next) ? List.of(next) : similar(current, name.toString());
      if (matches.size() != 1) {
        return Optional.empty();
      }
      current = matches.get(0);
    }
    return Optional.of(current);
  }

  private static List<Path> similar(Path folder, String name) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    List<String> keys = List.of(key(name), key(name + ".hea"));
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.filter(e -> keys.contains(key(String.valueOf(e.getFileName())))).toList();
    } catch (IOException e) {
      throw TextFiles.unreadable(folder, e);
    }
  }

  private static String key(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
  }

  private static boolean exists(Path path) {
    return Files.exists(path) || Files.exists(Path.of(path + ".hea"));
  }
}
