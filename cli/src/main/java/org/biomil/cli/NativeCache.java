package org.biomil.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.biomil.data.internal.messages.Causes;
import org.bytedeco.javacpp.Loader;

/** The folder into which JavaCPP unpacks ND4J's native libraries on first use. */
final class NativeCache {
  private static final String PROPERTY = "org.bytedeco.javacpp.cachedir";

  private NativeCache() {}

  /** Whether a failure with these causes is one to unpack or load the libraries. */
  static boolean isBehind(List<Throwable> causes) {
    // Only the first thread gets the cause; later ones get "could not initialize class".
    return causes.stream()
        .anyMatch(
            cause ->
                cause instanceof UnsatisfiedLinkError
                    || String.valueOf(cause.getMessage())
                        .matches("Could not initialize class org\\.(nd4j|bytedeco)\\..*"));
  }

  static String advice(Throwable cause) {
    return "the native libraries, about 400 MB, could not be unpacked into "
        + folder()
        + " and loaded from there ("
        + Causes.describe(cause)
        + "). The folder must be writable, have that much room and allow programs to run."
        + " To use another, set JAVA_OPTS=-D"
        + PROPERTY
        + "=FOLDER";
  }

  private static String folder() {
    try {
      return Loader.getCacheDir().toString();
    } catch (IOException | LinkageError none) {
      Path usual = Path.of(System.getProperty("user.home"), ".javacpp", "cache");
      return System.getProperty(PROPERTY, usual.toString());
    }
  }
}
