package org.biomil.data.internal.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.biomil.data.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a command's outputs off the files that belong to its inputs.
 *
 * <p>A command names its outputs before it starts, and {@link AtomicFiles} names any others. The
 * code that opens files names the inputs, so a reader built on {@code Bytes} or {@code TextFiles}
 * has nothing to do. Whichever of the two names a file second is refused. Files are compared by
 * identity, so links make no difference. Outside {@link #during}, nothing is kept or refused.
 */
public final class FileGuard {
  private static volatile @Nullable FileGuard current;

  private final Set<Path> noted = new HashSet<>();
  private final SiblingFiles namesakes = new SiblingFiles();

  /** The identity of each input, and the path by which it was read. */
  private final Map<Object, Path> inputs = new HashMap<>();

  /** The identity of each file that shares a recording's name, and that recording. */
  private final Map<Object, Path> companions = new HashMap<>();

  /** The identity of each existing file that is about to be replaced, and its name as an output. */
  private final Map<Object, Path> threatened = new HashMap<>();

  private final Set<Path> inputFolders = new HashSet<>();
  private final Set<Path> announced = new HashSet<>();
  private final Set<Path> written = new HashSet<>();

  private FileGuard() {}

  /** Runs one command under guard, on all threads. */
  public static void during(Runnable command) {
    FileGuard outer = current;
    current = new FileGuard();
    try {
      command.run();
    } finally {
      current = outer;
    }
  }

  /** Notes a file or folder that the command reads, now or later. */
  public static void input(Path file) {
    ifGuarding(guard -> guard.addInput(file));
  }

  /** Notes the files of a recording, and those beside them that share their names. */
  public static void recording(Supplier<List<Path>> files) {
    if (current != null) {
      List<Path> all = files.get();
      ifGuarding(guard -> all.forEach(guard::addRecording));
    }
  }

  /** Notes, before the work starts, a file that the user named for one output. */
  public static void output(Path file) {
    AtomicFiles.checkWritable(file);
    ifGuarding(guard -> guard.announce(file));
  }

  /** Whether {@code file} is a table of results from an earlier run, which this one writes anew. */
  public static boolean isEarlierResult(Path file) {
    FileGuard guard = current;
    if (guard == null) {
      return false;
    }
    synchronized (guard) {
      return identity(file).filter(guard.threatened::containsKey).isPresent()
          && SiblingFiles.isTableOfResults(file);
    }
  }

  /** Refuses to let {@code file} be written if it belongs to an input. */
  static void checkOutput(Path file) {
    ifGuarding(guard -> guard.addOutput(file));
  }

  /** From now on {@code file} is the command's own, to read back or to write again. */
  static void replacing(Path file) {
    ifGuarding(
        guard -> {
          guard.written.add(SymbolicLinks.destination(file));
          identity(file).ifPresent(guard.threatened::remove);
        });
  }

  private static void ifGuarding(Consumer<FileGuard> action) {
    FileGuard guard = current;
    if (guard != null) {
      synchronized (guard) {
        action.accept(guard);
      }
    }
  }

  private void addInput(Path file) {
    if (!noted.add(file)) {
      return;
    }
    if (Files.isDirectory(file)) {
      inputFolders.add(SymbolicLinks.destination(file));
      threatened.values().forEach(this::requireOutsideInputFolders);
    }
    identity(file)
        .ifPresent(
            identity -> {
              inputs.putIfAbsent(identity, file);
              requireNoClash(identity);
            });
  }

  private void addRecording(Path file) {
    addInput(file);
    for (Path namesake : namesakes.of(file)) {
      identity(namesake)
          .ifPresent(
              identity -> {
                companions.putIfAbsent(identity, file);
                requireNoClash(identity);
              });
    }
  }

  private void announce(Path file) {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      return;
    }
    if (!announced.add(SymbolicLinks.destination(file))) {
      throw new BadInputException(file, "is named for two outputs");
    }
    if (SiblingFiles.isPartOfSomeRecording(file)) {
      throw new BadInputException(
          file, "is an input file, a recording or part of one; name another output");
    }
  }

  private void addOutput(Path file) {
    if (written.contains(SymbolicLinks.destination(file))) {
      return;
    }
    identity(file)
        .ifPresent(
            identity -> {
              threatened.putIfAbsent(identity, file);
              requireNoClash(identity);
              requireOutsideInputFolders(file);
            });
  }

  private void requireNoClash(Object identity) {
    Path output = threatened.get(identity);
    if (output == null) {
      return;
    }
    Path input = inputs.get(identity);
    if (input != null) {
      boolean alias =
          !input.toAbsolutePath().normalize().equals(output.toAbsolutePath().normalize());
      throw refusal(output, alias ? ", as " + input : "");
    }
    Path recording = companions.get(identity);
    if (recording != null && !SiblingFiles.isEarlierOutput(output)) {
      throw refusal(output, ", as it belongs to " + recording);
    }
  }

  private void requireOutsideInputFolders(Path output) {
    Path destination = SymbolicLinks.destination(output);
    for (Path folder : inputFolders) {
      if (destination.startsWith(folder) && !SiblingFiles.isEarlierOutput(output)) {
        throw refusal(output, ", as it lies in " + folder);
      }
    }
  }

  private static BadInputException refusal(Path output, String reason) {
    return new BadInputException(
        output, "is an input of this command" + reason + "; name another output");
  }

  /** What all names of one regular file have in common; empty for anything else. */
  private static Optional<Object> identity(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return attributes.isRegularFile()
          ? Optional.of(attributes.fileKey() != null ? attributes.fileKey() : file.toRealPath())
          : Optional.empty();
    } catch (IOException missing) {
      return Optional.empty();
    }
  }
}
