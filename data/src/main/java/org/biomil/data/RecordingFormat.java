package org.biomil.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * A format of signal files. Once it is known, its files work wherever a recording does: in
 * manifests, folders, DataVec readers and every command. Make it known with {@link
 * Recordings#register}, or list the class in {@code
 * META-INF/services/org.biomil.data.RecordingFormat}. Your own formats are asked before the
 * built-in ones, and may be called from several threads.
 */
public interface RecordingFormat {
  /** The endings of its files' names, without the dot, such as {@code trc}. */
  List<String> extensions();

  /**
   * Whether {@code file} is of this format; unless overridden, whether it has one of the {@link
   * #extensions()}, in any case. Look at {@code start} if other formats share an extension.
   *
   * @param start the file's first 1,024 bytes, one character each, after undoing any gzip
   */
  default boolean recognises(Path file, String start) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return extensions().stream().anyMatch(e -> name.endsWith("." + e.toLowerCase(Locale.ROOT)));
  }

  /**
   * The signals in {@code file}: held in memory by {@link Recording#of}, or read on demand by a
   * {@link Recording} of your own. Whatever it calls itself, it is known by the file's path.
   *
   * @param file an absolute path
   * @param options what the user stated, such as the rate in Hz of a file that has none
   * @throws IOException if the file cannot be read; it reaches the user as a {@link
   *     BadInputException} that names the file, as any other exception does
   */
  Recording open(Path file, ReadOptions options) throws IOException;

  /**
   * What messages and {@code biomil inspect} call the format; unless overridden, its first
   * extension.
   */
  default String name() {
    return extensions().stream().findFirst().orElse(getClass().getName());
  }
}
