package org.biomil.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.data.Segment;
import org.biomil.data.internal.AtomicFiles;
import org.jspecify.annotations.Nullable;

/** Checks, before any long work, that a command's outputs can be written and harm no input. */
final class Outputs {
  private final List<Path> files = new ArrayList<>();

  /** The outputs; those that were not asked for are null. */
  Outputs(@Nullable Path... outputs) {
    for (Path output : outputs) {
      if (output != null) {
        AtomicFiles.checkWritable(output);
        if (files.stream().anyMatch(other -> same(other, output))) {
          throw new BadInputException(output, "is named for two outputs");
        }
        files.add(output);
      }
    }
  }

  /** Refuses to go on if an output is {@code input}. */
  Outputs sparing(Path input) {
    for (Path file : files) {
      if (same(file, input)) {
        throw new BadInputException(file, "is an input of this command; name another output");
      }
    }
    return this;
  }

  /** Refuses to go on if an output is the file of {@code data} or one of its recordings. */
  Outputs sparing(Dataset data) {
    if (files.stream().anyMatch(Files::exists)) {
      Set<String> names = new HashSet<>(List.of(data.name()));
      data.bags().stream()
          .filter(bag -> bag.content() instanceof Segment)
          .forEach(bag -> names.add(bag.segment().recording().name()));
      names.forEach(name -> sparing(Path.of(name)));
    }
    return this;
  }

  private static boolean same(Path a, Path b) {
    try {
      return Files.isSameFile(a.toAbsolutePath().normalize(), b.toAbsolutePath().normalize());
    } catch (IOException missing) {
      return false;
    }
  }
}
