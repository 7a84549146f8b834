package org.biomil.data.internal.mat;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.signals.NumberType;
import org.biomil.data.internal.signals.SignalLimits;

/** Walks the nested elements of MAT variables, checking their sizes and noting their arrays. */
final class MatWalker {
  static final int TAG_BYTES = 8;

  private static final int MAX_DEPTH = 32;
  private static final int MAX_ARRAYS = 1_000_000;
  private static final int MAX_SMALL_BYTES = 1 << 16;
  private static final int MATRIX = 14;
  private static final int UTF8 = 16;
  private static final int CELL = 1;
  private static final int STRUCT = 2;
  private static final int OBJECT = 3;
  private static final int CHAR = 4;
  private static final int SPARSE = 5;
  private static final int FUNCTION = 16;
  private static final int OPAQUE = 17;
  private static final int COMPLEX = 0x800;
  private static final Map<Integer, NumberType> TYPES =
      Map.of(
          1,
          NumberType.INT8,
          2,
          NumberType.UINT8,
          3,
          NumberType.INT16,
          4,
          NumberType.UINT16,
          5,
          NumberType.INT32,
          6,
          NumberType.UINT32,
          7,
          NumberType.FLOAT32,
          9,
          NumberType.FLOAT64,
          12,
          NumberType.INT64,
          13,
          NumberType.UINT64);

  private final Path file;
  private final ByteOrder order;
  private final List<MatIndex.Numeric> numerics;
  private final List<MatIndex.Text> texts;
  private InputStream in = InputStream.nullInputStream();
  private long position;
  private long packedAt;
  private int arrays;

  /** An element whose content starts at the current position, and whose padding ends at end. */
  private record Tag(int type, long size, long end) {}

  MatWalker(
      Path file, ByteOrder order, List<MatIndex.Numeric> numerics, List<MatIndex.Text> texts) {
    this.file = file;
    this.order = order;
    this.numerics = numerics;
    this.texts = texts;
  }

  /** Walks one variable of at most {@code room} bytes, and returns its size. */
  long variable(InputStream in, long start, long packedAt, long room) throws IOException {
    this.in = in;
    this.packedAt = packedAt;
    position = start;
    Tag tag = tag(Long.MAX_VALUE);
    SignalLimits.within(file, "unpacked size in bytes", tag.size(), 0, room);
    array(tag, "", 0);
    return tag.size();
  }

  private void array(Tag whole, String field, int depth) throws IOException {
    check(whole.type() == MATRIX, "an element is not an array");
    SignalLimits.within(file, "depth of nesting", depth, 0, MAX_DEPTH);
    SignalLimits.within(file, "arrays", ++arrays, 0, MAX_ARRAYS);
    long end = position + whole.size();
    if (whole.size() == 0) {
      return;
    }
    ByteBuffer flags = small(end);
    check(flags.capacity() == TAG_BYTES, "an array has no flags");
    int kind = flags.getInt(0) & 0xff;
    if (kind == OPAQUE) {
      rest(end, depth);
      return;
    }
    List<Long> sizes = sizes(small(end));
    String own = ascii(small(end));
    String name = depth == 0 ? own : field;
    double count = sizes.stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b);
    check(kind == SPARSE || count <= whole.size(), "an array claims more elements than it holds");
    switch (kind) {
      case CELL -> children(end, List.of(name), (long) count, depth);
      case STRUCT, OBJECT -> children(end, fields(end, kind), (long) count, depth);
      case CHAR -> text(tag(end), name, sizes.get(0));
      case SPARSE, FUNCTION -> {}
      default -> numbers(tag(end), (flags.getInt(0) & COMPLEX) == 0 ? name : "", sizes, count);
    }
    rest(end, depth);
  }

  private void children(long end, List<String> names, long count, int depth) throws IOException {
    for (long i = 0; i < count * names.size(); i++) {
      array(tag(end), names.get((int) (i % names.size())), depth + 1);
    }
  }

  private List<String> fields(long end, int kind) throws IOException {
    if (kind == OBJECT) {
      skipTo(tag(end).end());
    }
    ByteBuffer stated = small(end);
    int width = stated.capacity() == Integer.BYTES ? stated.getInt(0) : -1;
    check(width >= 0, "a structure has no field names");
    ByteBuffer all = small(end);
    List<String> names = new ArrayList<>();
    for (int at = 0; width > 0 && width <= all.capacity() - at; at += width) {
      names.add(ascii(all.slice(at, width)));
    }
    return names;
  }

  private void numbers(Tag tag, String name, List<Long> sizes, double count) throws IOException {
    NumberType type = TYPES.get(tag.type());
    if (type == null || Math.round(count) * type.bytes() != tag.size()) {
      throw damaged("an array's size and content disagree");
    }
    if (!name.isEmpty()) {
      numerics.add(new MatIndex.Numeric(name, sizes, type, packedAt, position));
    }
    skipTo(tag.end());
  }

  private void text(Tag tag, String name, long rows) throws IOException {
    if (tag.size() <= MAX_SMALL_BYTES && texts.size() < MAX_ARRAYS / 10) {
      ByteBuffer bytes = read((int) tag.size());
      String all =
          tag.type() <= 2 || tag.type() == UTF8
              ? StandardCharsets.UTF_8.decode(bytes).toString()
              : bytes.asCharBuffer().toString();
      for (int row = 0; row < Math.min(rows, all.length()); row++) {
        StringBuilder value = new StringBuilder();
        for (long i = row; i < all.length(); i += rows) {
          value.append(all.charAt((int) i));
        }
        texts.add(new MatIndex.Text(name, value.toString().trim()));
      }
    }
    skipTo(tag.end());
  }

  /** Checks the elements of which nothing is noted. */
  private void rest(long end, int depth) throws IOException {
    while (position < end) {
      SignalLimits.within(file, "arrays", ++arrays, 0, MAX_ARRAYS);
      Tag tag = tag(end);
      if (tag.type() == MATRIX) {
        int noted = numerics.size();
        array(tag, "", depth + 1);
        numerics.subList(noted, numerics.size()).clear();
      }
      skipTo(Math.min(end, tag.end()));
    }
  }

  private List<Long> sizes(ByteBuffer stated) {
    int count = stated.capacity() / Integer.BYTES;
    check(count >= 2 && count <= MAX_DEPTH, "an array has no dimensions");
    List<Long> sizes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      sizes.add((long) stated.getInt());
      check(sizes.get(i) >= 0, "an array has a negative size");
    }
    return sizes;
  }

  private Tag tag(long limit) throws IOException {
    int first = read(Integer.BYTES).getInt();
    boolean compact = first >>> 16 != 0;
    long size = compact ? first >>> 16 : Integer.toUnsignedLong(read(Integer.BYTES).getInt());
    long padded = compact ? Integer.BYTES : (size + TAG_BYTES - 1) / TAG_BYTES * TAG_BYTES;
    check(
        size <= padded && position + size <= limit, "an element claims more bytes than there are");
    return new Tag(first & 0xffff, size, Math.min(limit, position + padded));
  }

  private ByteBuffer small(long limit) throws IOException {
    Tag tag = tag(limit);
    check(tag.size() <= MAX_SMALL_BYTES, "a name or list of sizes is too long");
    ByteBuffer content = read((int) tag.size());
    skipTo(tag.end());
    return content;
  }

  private static String ascii(ByteBuffer bytes) {
    return StandardCharsets.ISO_8859_1.decode(bytes).toString().split("\0", -1)[0];
  }

  private ByteBuffer read(int length) throws IOException {
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw new EOFException();
    }
    position += length;
    return ByteBuffer.wrap(bytes).order(order);
  }

  private void skipTo(long target) throws IOException {
    if (target > position) {
      in.skipNBytes(target - position);
      position = target;
    }
  }

  private void check(boolean holds, String otherwise) {
    if (!holds) {
      throw damaged(otherwise);
    }
  }

  private BadInputException damaged(String cause) {
    return new BadInputException(file, "is a damaged MAT file: " + cause);
  }
}
