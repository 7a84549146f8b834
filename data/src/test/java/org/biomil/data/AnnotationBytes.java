package org.biomil.data;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes WFDB annotation files from the format's description, apart from the project's writer. */
final class AnnotationBytes {
  static final int NORMAL = 1;
  static final int APC = 8;
  static final int ST_CHANGE = 18;
  static final int T_CHANGE = 19;
  static final int NOTE = 22;
  static final int RHYTHM = 28;
  static final int OPEN = 32;
  static final int CLOSE = 33;

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private int last;

  /** Adds a mark at {@code sample}, with auxiliary {@code text} unless that is empty. */
  AnnotationBytes mark(int sample, int code, String text) {
    word(59 << 10);
    word((sample - last) >> 16);
    word(sample - last);
    word(code << 10);
    last = sample;
    if (!text.isEmpty()) {
      word(63 << 10 | text.length());
      out.writeBytes((text + "\0".repeat(text.length() % 2)).getBytes(StandardCharsets.US_ASCII));
    }
    return this;
  }

  Path write(Path file) {
    word(0);
    try {
      return Files.write(file, out.toByteArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void word(int word) {
    out.write(word);
    out.write(word >> 8);
  }
}
