package org.biomil.data.internal.mat;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.NumberType;
import org.biomil.data.internal.signals.SignalLimits;

/**
 * Where the numbers and texts of a MAT file lie. Building it checks every stated size against the
 * bytes that are really there, and loads no array.
 *
 * @param bytes the size of the content once unpacked
 */
record MatIndex(ByteOrder order, List<Numeric> numerics, List<Text> texts, long bytes) {
  private static final int HEADER_BYTES = 128;
  private static final int VERSION_5 = 0x100;
  private static final int COMPRESSED = 15;
  private static final int MAX_VARIABLES = 100_000;

  /**
   * An array of real numbers.
   *
   * @param name the variable, or the field if it lies in a structure
   * @param packedAt where its compressed variable starts in the file, or -1
   * @param position where its numbers start in the file, or in the unpacked variable
   */
  record Numeric(String name, List<Long> sizes, NumberType type, long packedAt, long position) {
    long count() {
      return sizes.stream().reduce(1L, (a, b) -> a * b);
    }
  }

  /** One row of a character array, or one text of a cell array. */
  record Text(String name, String value) {}

  static MatIndex of(Path file) {
    ByteOrder order = order(file);
    long size = Bytes.size(file);
    List<Numeric> numerics = new ArrayList<>();
    List<Text> texts = new ArrayList<>();
    MatWalker walker = new MatWalker(file, order, numerics, texts);
    long bytes = 0;
    int variables = 0;
    for (long at = HEADER_BYTES; at + MatWalker.TAG_BYTES <= size; ) {
      SignalLimits.within(file, "variables", ++variables, 0, MAX_VARIABLES);
      ByteBuffer tag = ByteBuffer.wrap(Bytes.read(file, at, MatWalker.TAG_BYTES)).order(order);
      long end = at + MatWalker.TAG_BYTES + Integer.toUnsignedLong(tag.getInt(4));
      if (end > size) {
        throw Bytes.truncated(file, end);
      }
      long packedAt = tag.getInt(0) == COMPRESSED ? at + MatWalker.TAG_BYTES : -1;
      long room = packedAt < 0 ? end - at : SignalLimits.unpacked(size) - bytes;
      try (InputStream in = packedAt < 0 ? Bytes.stream(file, at) : unpack(file, packedAt)) {
        bytes += walker.variable(in, packedAt < 0 ? at : 0, packedAt, room);
      } catch (EOFException | ZipException e) {
        throw new BadInputException(file + ": the variable at byte " + at + " is damaged", e);
      } catch (IOException e) {
        throw Bytes.unreadable(file, e);
      }
      at = end;
    }
    return new MatIndex(order, numerics, texts, bytes);
  }

  /** The content of the compressed variable that starts at {@code position}. */
  static InputStream unpack(Path file, long position) throws IOException {
    return new BufferedInputStream(new InflaterInputStream(Bytes.stream(file, position)));
  }

  private static ByteOrder order(Path file) {
    byte[] header = Bytes.head(file, HEADER_BYTES);
    String text = new String(header, StandardCharsets.ISO_8859_1);
    ByteOrder order = text.endsWith("IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    if (header.length < HEADER_BYTES || !(text.endsWith("IM") || text.endsWith("MI"))) {
      throw new BadInputException(
          file,
          "is not a MAT file of version 5; save it with -v7 or, if it belongs to a WFDB record,"
              + " put its .hea file beside it");
    }
    if (ByteBuffer.wrap(header).order(order).getShort(HEADER_BYTES - 4) != VERSION_5) {
      throw new BadInputException(file, "is a MAT file of an unknown version; save it with -v7");
    }
    return order;
  }
}
