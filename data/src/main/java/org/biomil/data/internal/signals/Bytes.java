package org.biomil.data.internal.signals;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.files.FileGuard;

/**
 * Reads parts of binary files, holding none open, and reports failures as bad input. A {@code .gz}
 * file is read as what it holds.
 */
public final class Bytes {
  /** How much a reader should ask for at a time. */
  public static final int CHUNK = 1 << 20;

  private Bytes() {}

  /** The size of a regular file. */
  public static long size(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(file, Files.exists(file) ? "is not a file" : "no such file");
    }
    FileGuard.input(file);
    try {
      return Gzip.isPacked(file) ? Gzip.content(file).size() : Files.size(file);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** A whole file of at most {@code limit} bytes. */
  public static byte[] all(Path file, int limit) {
    return read(file, 0, (int) SignalLimits.within(file, "size in bytes", size(file), 0, limit));
  }

  /** The first {@code length} bytes, or all of a shorter file. */
  public static byte[] head(Path file, int length) {
    return read(file, 0, (int) Math.min(length, size(file)));
  }

  /** Exactly {@code length} bytes from {@code position}. */
  public static byte[] read(Path file, long position, int length) {
    FileGuard.input(file);
    try {
      if (Gzip.isPacked(file)) {
        DecodedFile content = Gzip.content(file);
        if (position < 0 || position > content.size() - length) {
          throw new EOFException();
        }
        return content.read(position, length);
      }
      try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
        byte[] bytes = new byte[length];
        in.seek(position);
        in.readFully(bytes);
        return bytes;
      }
    } catch (EOFException e) {
      throw truncated(file, position + length);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** The bytes from {@code position} on. */
  public static InputStream stream(Path file, long position) throws IOException {
    FileGuard.input(file);
    InputStream in =
        Gzip.isPacked(file)
            ? Gzip.content(file).stream()
            : new BufferedInputStream(Files.newInputStream(file));
    in.skipNBytes(position);
    return in;
  }

  /** Copies at most {@code limit} bytes, and returns how many there were. */
  public static long copy(InputStream in, OutputStream out, long limit) throws IOException {
    long copied = 0;
    byte[] bytes;
    do {
      bytes = in.readNBytes((int) Math.min(CHUNK, limit - copied));
      out.write(bytes);
      copied += bytes.length;
    } while (bytes.length > 0);
    return copied;
  }

  /** The fault of a file that is shorter than the {@code expected} number of bytes. */
  public static BadInputException truncated(Path file, long expected) {
    return new BadInputException(
        file, "is truncated: expected " + expected + " bytes, found " + size(file));
  }

  /** The fault of a file that the system would not read. */
  public static BadInputException unreadable(Path file, IOException cause) {
    return new BadInputException(file + ": cannot be read: " + cause.getMessage(), cause);
  }

  /** Decodes text as UTF-8 or, where it is not, as Latin-1. */
  public static String text(byte[] bytes, int from, int length) {
    try {
      return StandardCharsets.UTF_8
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes, from, length))
          .toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, from, length, StandardCharsets.ISO_8859_1);
    }
  }
}
