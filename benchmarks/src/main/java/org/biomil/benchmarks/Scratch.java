package org.biomil.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;

/** A temporary folder, which closing removes. */
public record Scratch(Path folder) implements AutoCloseable {
  /** A new, empty one. */
  public static Scratch create() throws IOException {
    return new Scratch(Files.createTempDirectory("biomil-benchmark"));
  }

  @Override
  public void close() throws IOException {
    FileUtils.deleteDirectory(folder.toFile());
  }
}
