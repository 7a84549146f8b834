package org.biomil.data.internal.table;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.biomil.data.internal.messages.Warnings;

/**
 * Decodes UTF-8, and any byte that is not as Windows-1252. A name thus reads the same in both
 * halves of a file that was joined from the two.
 */
final class LenientUtf8 extends CharsetDecoder {
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private final CharsetDecoder strict = StandardCharsets.UTF_8.newDecoder();
  private final Path file;

  private LenientUtf8(Path file) {
    super(StandardCharsets.UTF_8, 1, 1);
    this.file = file;
  }

  /** Appends a space, so that the last byte never looks like half a character. */
  static Reader reader(Path file, InputStream bytes) {
    InputStream padded = new SequenceInputStream(bytes, new ByteArrayInputStream(new byte[] {' '}));
    return new InputStreamReader(padded, new LenientUtf8(file));
  }

  @Override
  protected CoderResult decodeLoop(ByteBuffer in, CharBuffer out) {
    CoderResult result = strict.decode(in, out, false);
    while (result.isError()) {
      if (!out.hasRemaining()) {
        return CoderResult.OVERFLOW;
      }
      Warnings.warn(
          file + ": not UTF-8, so read as Windows-1252; if names look wrong, save it as UTF-8");
      byte legacy = in.get();
      char decoded = new String(new byte[] {legacy}, WINDOWS).charAt(0);
      // Bytes that the code page lacks stay distinct from each other.
      out.put(decoded == '\ufffd' ? (char) (legacy & 0xff) : decoded);
      result = strict.decode(in, out, false);
    }
    return result;
  }
}
