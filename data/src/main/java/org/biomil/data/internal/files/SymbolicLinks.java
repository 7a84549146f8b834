package org.biomil.data.internal.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Follows symbolic links, also to files that do not exist yet. */
public final class SymbolicLinks {
  private static final int MAX_LINKS = 40;
  private static final Pattern DESCRIPTOR =
      Pattern.compile("(?:/dev|/proc/" + ProcessHandle.current().pid() + ")/fd/(\\d{1,9})");

  private SymbolicLinks() {}

  /** Where writing to {@code file} would write: a real path, or one of this process's streams. */
  static Path destination(Path file) {
    Path path = withRealFolder(file);
    try {
      for (int hop = 0; hop < MAX_LINKS && Files.isSymbolicLink(path); hop++) {
        if (DESCRIPTOR.matcher(path.toString()).matches()) {
          break;
        }
        path = withRealFolder(path.resolveSibling(Files.readSymbolicLink(path)));
      }
      return path;
    } catch (IOException unreadable) {
      return path;
    }
  }

  /** The file descriptor that {@code file} stands for, as {@code /dev/stdout} does for 1. */
  public static OptionalInt descriptor(Path file) {
    Matcher match = DESCRIPTOR.matcher(destination(file).toString());
    return match.matches() ? OptionalInt.of(Integer.parseInt(match.group(1))) : OptionalInt.empty();
  }

  /** Resolves links among the folders of {@code file}, so that ".." leads where it seems to. */
  public static Path withRealFolder(Path file) {
    Path path = file.toAbsolutePath();
    Path folder = path.getParent();
    if (folder == null) {
      return path;
    }
    try {
      return folder.toRealPath().resolve(path.getFileName()).normalize();
    } catch (IOException missing) {
      return withRealFolder(folder).resolve(path.getFileName()).normalize();
    }
  }
}
