package org.biomil.data.internal.signals;

import java.nio.file.Path;

/** Bytes that can be read at any position, from any thread. */
public interface ByteSource {
  /** Exactly {@code length} bytes from {@code position}. */
  byte[] read(long position, int length);

  /** The bytes of a file. */
  static ByteSource of(Path file) {
    return (position, length) -> Bytes.read(file, position, length);
  }
}
