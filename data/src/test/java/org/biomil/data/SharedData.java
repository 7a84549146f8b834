package org.biomil.data;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the public data sets, which are not part of the repository. */
public final class SharedData {
  private SharedData() {}

  /** The file or folder at {@code relative}; skips the calling test if it is absent. */
  public static Path path(String relative) {
    Path path = Path.of(System.getenv().getOrDefault("BIOMIL_DATA", "../shared/data"), relative);
    assumeTrue(Files.exists(path), path + " is absent; set BIOMIL_DATA to run this test");
    return path.toAbsolutePath().normalize();
  }
}
