package org.biomil.data.internal.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Files that share a recording's name, as {@code 100.atr} does that of {@code 100.hea}. They belong
 * to it even if nothing opens them, unless they are the results of an earlier command.
 */
public final class SiblingFiles {
  private static final int HEAD_BYTES = 256;
  private static final Pattern EXTENSION = Pattern.compile("(?i)(?<=.)\\.[^.]*(\\.gz)?$");
  private static final Pattern RECORDING_NAME = Pattern.compile("(?is).*\\.(hea|edf|bdf)");
  private static final Pattern OUTPUT_NAME =
      Pattern.compile("(?is).*\\.(csv|html?|biomil|checkpoint|search|yaml|onnx|zip)");

  /** How biomil's tables, reports and models start. */
  private static final Pattern OUTPUT_START =
      Pattern.compile(
          "(?is)(id|file|bag|time|feature|trial),|<!doctype html|PK\3\4.{26}\\w+\\.json|$");

  private static final Pattern RESULT_HEADER =
      Pattern.compile("id,(prediction|instance|time|start)\\b|file,label,subject,start,end,id\\b");

  /** A header with times and labels; tables of events start with an id, and manifests a file. */
  private static final Pattern ANNOTATION_TABLE =
      Pattern.compile(
          "(?i)(?!(id|file|bag),)(?=.*\\b(time|onset|t)\\b).*\\b(label|symbol|type|description|stage|duration)\\b");

  private final Map<Path, NavigableSet<String>> listings = new HashMap<>();

  /** The namesakes of {@code file} and, if it is a link, of its target. */
  List<Path> of(Path file) {
    return Stream.of(file.toAbsolutePath(), SymbolicLinks.destination(file))
        .distinct()
        .flatMap(this::beside)
        .toList();
  }

  /** Whether {@code file} is an existing EDF file or belongs to a WFDB record, read or not. */
  static boolean isPartOfSomeRecording(Path file) {
    Path real = SymbolicLinks.destination(file);
    return Files.isRegularFile(real)
        && (RECORDING_NAME.matcher(real.toString()).matches()
            || Files.isRegularFile(real.resolveSibling(stem(real) + ".hea")))
        && !isEarlierOutput(real);
  }

  /**
   * Whether {@code file} is, by its name or its start, of a kind that biomil writes as a result.
   */
  static boolean isEarlierOutput(Path file) {
    Path real = SymbolicLinks.destination(file);
    return start(real)
        .filter(start -> !ANNOTATION_TABLE.matcher(start).lookingAt())
        .filter(
            start ->
                OUTPUT_NAME.matcher(real.toString()).matches()
                    || OUTPUT_START.matcher(start).lookingAt())
        .isPresent();
  }

  /** Whether {@code file} starts as the tables of {@code predict} and {@code windows} do. */
  static boolean isTableOfResults(Path file) {
    return start(file).filter(start -> RESULT_HEADER.matcher(start).lookingAt()).isPresent();
  }

  private static Optional<String> start(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return Optional.of(new String(in.readNBytes(HEAD_BYTES), ISO_8859_1));
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }

  private Stream<Path> beside(Path file) {
    Path folder = file.getParent();
    if (folder == null) {
      return Stream.empty();
    }
    String prefix = stem(file) + ".";
    return listings
        .computeIfAbsent(folder, SiblingFiles::list)
        .subSet(prefix, prefix + Character.MAX_VALUE)
        .stream()
        .map(folder::resolve);
  }

  /** The names in {@code folder}; none if it cannot be read. */
  public static NavigableSet<String> list(Path folder) {
    String[] names = folder.toFile().list();
    return new TreeSet<>(names == null ? List.of() : List.of(names));
  }

  private static String stem(Path file) {
    return EXTENSION.matcher(String.valueOf(file.getFileName())).replaceFirst("");
  }
}
