package org.biomil.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.files.AtomicFiles;
import org.biomil.data.internal.messages.Causes;
import org.biomil.training.internal.UnavailableException;

/** What the user is told of a failure, and the exit code that goes with it. */
record ErrorMessage(String text, int exitCode) {
  static final int BAD_INPUT = 2;
  static final int FAILURE = 1;

  static ErrorMessage of(Throwable problem) {
    // DL4J wraps what a layer throws.
    List<Throwable> chain = Causes.chain(problem);
    for (Throwable cause : chain) {
      String message = String.valueOf(cause.getMessage());
      if (cause instanceof UnavailableException || cause instanceof AtomicFiles.WriteFailure) {
        return new ErrorMessage(message, FAILURE);
      } else if (cause instanceof BadInputException || cause instanceof InvalidPathException) {
        return new ErrorMessage(message, BAD_INPUT);
      } else if (cause instanceof OutOfMemoryError) {
        return new ErrorMessage(
            "out of memory; lower batch-size, or allow more with JAVA_OPTS=-Xmx8g", FAILURE);
      }
    }
    if (NativeCache.isBehind(chain)) {
      return new ErrorMessage(NativeCache.advice(chain.get(chain.size() - 1)), FAILURE);
    }
    if (problem instanceof IOException || problem instanceof UncheckedIOException) {
      return new ErrorMessage(Causes.describe(problem), FAILURE);
    }
    String fault =
        chain.stream().anyMatch(NoClassDefFoundError.class::isInstance)
            ? "a part of this installation is missing or did not start: "
            : "biomil failed in a way that it should not: ";
    return new ErrorMessage(
        fault + Causes.describe(problem) + " (set BIOMIL_DEBUG=1 for the details)", FAILURE);
  }
}
