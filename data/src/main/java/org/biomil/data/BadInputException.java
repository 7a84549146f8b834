package org.biomil.data;

import java.nio.file.Path;

/**
 * A file, setting or argument that biomil cannot use. The message is written for the person who
 * supplied it: it names the file, the place and the cause.
 */
public class BadInputException extends RuntimeException {
  /** A fault described by {@code message}. */
  public BadInputException(String message) {
    super(message);
  }

  /** A fault described by {@code message} that surfaced as {@code cause}. */
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** A fault in {@code file}; {@code problem} starts with the place where there is one. */
  public BadInputException(Path file, String problem) {
    super(file + ": " + problem);
  }
}
