package org.biomil.data.internal.fetch;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * A file of a public data set, as it must be once it is downloaded and unpacked.
 *
 * @param sha256 in lower-case hexadecimal
 */
public record RemoteFile(String name, long size, String sha256) {
  /** Whether {@code file} exists and is this file. */
  boolean isAt(Path file) throws IOException {
    if (!Files.isRegularFile(file) || Files.size(file) != size) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return DigestUtils.sha256Hex(in).equals(sha256);
    }
  }
}
