package org.biomil.data.internal.signals;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Bytes that can be read at any position, from any thread. */
public interface ByteSource {
  /** Exactly {@code length} bytes from {@code position}. */
  byte[] read(long position, int length);

  /** Bytes that are only unpacked when the first of them is read. */
  static ByteSource lazy(Supplier<ByteSource> unpack) {
    return new ByteSource() {
      private @Nullable ByteSource unpacked;

      @Override
      public byte[] read(long position, int length) {
        return content().read(position, length);
      }

      private synchronized ByteSource content() {
        if (unpacked == null) {
          unpacked = unpack.get();
        }
        return unpacked;
      }
    };
  }

  /** The bytes of a file. */
  static ByteSource of(Path file) {
    return (position, length) -> Bytes.read(file, position, length);
  }
}
