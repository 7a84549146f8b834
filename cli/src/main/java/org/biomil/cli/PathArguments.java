package org.biomil.cli;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.files.FileGuard;
import org.biomil.data.internal.files.SymbolicLinks;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** The paths that a command was given. One that is not marked {@link Writes} counts as an input. */
final class PathArguments {
  private final List<Path> inputs = new ArrayList<>();
  private final List<Path> outputs = new ArrayList<>();
  private final List<Path> outputFolders = new ArrayList<>();

  PathArguments(CommandSpec command) {
    for (ArgSpec argument : command.args()) {
      Optional<Writes> writes = mark(argument, Writes.class);
      for (Path path : paths(argument)) {
        writes.ifPresentOrElse(mark -> addOutput(path, mark), () -> inputs.add(path));
      }
    }
  }

  /** The annotation of this {@code type} on the field behind {@code argument}. */
  static <A extends Annotation> Optional<A> mark(ArgSpec argument, Class<A> type) {
    return argument.userObject() instanceof AnnotatedElement field
        ? Optional.ofNullable(field.getAnnotation(type))
        : Optional.empty();
  }

  /** Hands them to the {@link FileGuard}, and fails if an output cannot or may not be written. */
  void guard() {
    for (Path folder : outputFolders) {
      if (Files.exists(folder) && !Files.isDirectory(folder)) {
        throw new BadInputException(folder, "is not a folder; expected a folder to write into");
      }
    }
    inputs.forEach(FileGuard::input);
    outputs.forEach(FileGuard::output);
  }

  /** Whether an output is {@code /dev/stdout}, by any name. */
  boolean writeToStandardOutput() {
    return outputs.stream().anyMatch(output -> SymbolicLinks.descriptor(output).orElse(0) == 1);
  }

  private void addOutput(Path path, Writes mark) {
    (mark.folder() ? outputFolders : outputs).add(path);
    for (String name : mark.also()) {
      outputs.add(mark.folder() ? path.resolve(name) : Path.of(path + name));
    }
  }

  private static List<Path> paths(ArgSpec argument) {
    Object value = argument.getValue();
    Stream<?> values = value instanceof Collection<?> many ? many.stream() : Stream.of(value);
    return values.filter(Path.class::isInstance).map(Path.class::cast).toList();
  }
}
