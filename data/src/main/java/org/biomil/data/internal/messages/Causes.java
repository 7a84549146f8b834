package org.biomil.data.internal.messages;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Says why something failed in plain words, without the names of Java's exceptions. */
public final class Causes {
  private static final int DEEPEST = 50;
  private static final Pattern CLASS_NAME =
      Pattern.compile("\\b([a-z]\\w*\\.)+[A-Z][\\w$]*(Exception|Error)\\b:? ?");

  private Causes() {}

  /** {@code problem}, its cause, and so on. */
  public static List<Throwable> chain(Throwable problem) {
    return Stream.iterate(problem, Objects::nonNull, Throwable::getCause).limit(DEEPEST).toList();
  }

  /** One line from the outermost exception that has something of its own to say. */
  public static String describe(Throwable problem) {
    List<Throwable> chain = chain(problem);
    for (Throwable cause : chain) {
      String own = ownWords(cause);
      if (!own.isEmpty()) {
        return own;
      }
    }
    return kind(chain.get(chain.size() - 1));
  }

  /** What the system had against a file, without the file's name. */
  public static String reason(IOException problem) {
    if (problem instanceof AccessDeniedException) {
      return "permission denied";
    } else if (problem instanceof NoSuchFileException) {
      return "no such file or folder";
    } else if (problem instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    } else if (problem instanceof FileSystemException refused) {
      return Objects.requireNonNullElse(refused.getReason(), kind(problem));
    }
    return describe(problem);
  }

  private static String ownWords(Throwable problem) {
    Throwable cause = problem.getCause();
    String message = Objects.requireNonNullElse(problem.getMessage(), "");
    if (cause != null && message.equals(cause.toString())) {
      return "";
    } else if (problem instanceof FileSystemException refused) {
      return refused.getFile() + ": " + reason(refused);
    } else if (problem instanceof UnknownHostException) {
      return "unknown host " + message;
    } else if (problem instanceof OutOfMemoryError) {
      return "out of memory";
    }
    String line = CLASS_NAME.matcher(message.lines().findFirst().orElse("")).replaceAll("").strip();
    return problem instanceof UncheckedIOException wrapper && !line.isEmpty()
        ? line + ": " + reason(Objects.requireNonNull(wrapper.getCause()))
        : line;
  }

  /** A {@code StackOverflowError} is a "stack overflow". */
  private static String kind(Throwable problem) {
    if (problem instanceof EOFException) {
      return "the data ends too early";
    }
    String name = problem.getClass().getSimpleName().replaceFirst("(Exception|Error)$", "");
    return name.isEmpty()
        ? "no reason given"
        : name.replaceAll("(?<=[a-z])(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
  }
}
