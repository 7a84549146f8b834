package org.biomil.data.internal.arrays;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.signals.NumberType;
import org.biomil.data.internal.signals.SignalLimits;
import org.biomil.data.internal.table.Table;

/**
 * The start of a NumPy array, in a file of its own or in an archive.
 *
 * @param descriptor the type of the elements, such as {@code <f8}; {@code [} for named fields
 * @param length the number of bytes before the first element
 */
record NpyHeader(String descriptor, boolean columnMajor, List<Long> sizes, int length) {
  private static final int PREFIX_BYTES = 10;
  private static final int MAX_HEADER_BYTES = 1 << 16;
  private static final Pattern TYPE = Pattern.compile("'descr'\\s*:\\s*('[^']*'|\\[)");
  private static final Pattern ORDER = Pattern.compile("'fortran_order'\\s*:\\s*(True|False)");
  private static final Pattern SHAPE = Pattern.compile("'shape'\\s*:\\s*\\(([\\d\\s,L]*)\\)");
  private static final Pattern SIZE = Pattern.compile("\\d{1,18}");

  /** Reads the header from {@code in}, and nothing after it. */
  static NpyHeader read(Path file, InputStream in) throws IOException {
    byte[] prefix = in.readNBytes(PREFIX_BYTES);
    if (prefix.length < PREFIX_BYTES
        || !new String(prefix, StandardCharsets.ISO_8859_1).startsWith("\u0093NUMPY")) {
      throw new BadInputException(
          file, "holds no NumPy array; save it with numpy.save or numpy.savez");
    }
    // Later versions state the length in four bytes, not two.
    byte[] upper = in.readNBytes(prefix[6] == 1 ? 0 : 2);
    int length =
        ByteBuffer.allocate(Integer.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(prefix, 8, 2)
            .put(upper)
            .getInt(0);
    SignalLimits.within(file, "header size", length, 1, MAX_HEADER_BYTES);
    String header = new String(in.readNBytes(length), StandardCharsets.ISO_8859_1);
    return new NpyHeader(
        field(file, header, TYPE).replace("'", ""),
        field(file, header, ORDER).equals("True"),
        SIZE.matcher(field(file, header, SHAPE))
            .results()
            .map(size -> Long.valueOf(size.group()))
            .toList(),
        PREFIX_BYTES + upper.length + length);
  }

  /** The number of elements; not exact where it is absurd. */
  double count() {
    return sizes.stream().mapToDouble(size -> (double) size).reduce(1, (a, b) -> a * b);
  }

  ByteOrder order() {
    return descriptor.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  /** The type of the elements, if they are real numbers. */
  Optional<NumberType> type() {
    return Optional.ofNullable(
        switch (descriptor.replaceFirst("^[<>|=]", "")) {
          case "i1" -> NumberType.INT8;
          case "u1", "b1" -> NumberType.UINT8;
          case "i2" -> NumberType.INT16;
          case "u2" -> NumberType.UINT16;
          case "i4" -> NumberType.INT32;
          case "u4" -> NumberType.UINT32;
          case "i8" -> NumberType.INT64;
          case "u8" -> NumberType.UINT64;
          case "f2" -> NumberType.FLOAT16;
          case "f4" -> NumberType.FLOAT32;
          case "f8" -> NumberType.FLOAT64;
          default -> null;
        });
  }

  /** The type of the elements, for a message. */
  String describe() {
    return descriptor.equals("[") ? "named fields" : "type " + Table.show(descriptor);
  }

  private static String field(Path file, String header, Pattern pattern) {
    Matcher matcher = pattern.matcher(header);
    if (!matcher.find()) {
      throw new BadInputException(file, "its header is damaged: " + Table.show(header.strip()));
    }
    return matcher.group(1);
  }
}
