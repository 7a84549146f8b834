package org.biomil.data.internal.signals;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.biomil.data.BadInputException;
import org.biomil.data.ReadOptions;
import org.biomil.data.internal.table.Table;

/** Reads NumPy arrays of one or two dimensions. The longer dimension is time. */
final class NpyFiles {
  private static final int PREFIX_BYTES = 12;
  private static final int MAX_HEADER_BYTES = 1 << 16;
  private static final Pattern TYPE = Pattern.compile("'descr'\\s*:\\s*('[^']*'|\\[)");
  private static final Pattern ORDER = Pattern.compile("'fortran_order'\\s*:\\s*(True|False)");
  private static final Pattern SHAPE = Pattern.compile("'shape'\\s*:\\s*\\(([\\d\\s,L]*)\\)");
  private static final Pattern SIZE = Pattern.compile("\\d{1,18}");

  private NpyFiles() {}

  static StoredRecording open(Path file, ReadOptions options) {
    byte[] prefix = Bytes.head(file, PREFIX_BYTES);
    if (prefix.length < PREFIX_BYTES
        || !new String(prefix, StandardCharsets.ISO_8859_1).startsWith("\u0093NUMPY")) {
      throw new BadInputException(file, "is not a .npy file; save one array with numpy.save");
    }
    ByteBuffer fields = ByteBuffer.wrap(prefix).order(ByteOrder.LITTLE_ENDIAN);
    int start = prefix[6] == 1 ? 10 : PREFIX_BYTES;
    int length = prefix[6] == 1 ? fields.getChar(8) : fields.getInt(8);
    SignalLimits.within(file, "header size", length, 1, MAX_HEADER_BYTES);
    String header = new String(Bytes.read(file, start, length), StandardCharsets.ISO_8859_1);
    String descriptor = field(file, header, TYPE).replace("'", "");
    NumberType type = type(file, descriptor);
    ByteOrder order = descriptor.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    boolean columnMajor = field(file, header, ORDER).equals("True");
    MatrixShape shape = MatrixShape.of(file, "the array", sizes(field(file, header, SHAPE)));
    long end = start + length + shape.size() * type.bytes();
    if (Bytes.size(file) < end) {
      throw Bytes.truncated(file, end);
    }
    Series all = new Series(ByteSource.of(file), type, order, start + length, 1, shape.size());
    return new SeriesRecording(
        file,
        "NumPy, " + descriptor,
        SeriesRecording.unnamed(shape.channels(all, columnMajor)),
        Sampling.given(file, options, shape.samples()),
        DoubleUnaryOperator.identity());
  }

  private static List<Long> sizes(String shape) {
    return SIZE.matcher(shape).results().map(size -> Long.valueOf(size.group())).toList();
  }

  private static String field(Path file, String header, Pattern pattern) {
    Matcher matcher = pattern.matcher(header);
    if (!matcher.find()) {
      throw new BadInputException(file, "its header is damaged: " + Table.show(header.strip()));
    }
    return matcher.group(1);
  }

  private static NumberType type(Path file, String descriptor) {
    return switch (descriptor.replaceFirst("^[<>|=]", "")) {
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
      default ->
          throw new BadInputException(
              file,
              "expected an array of real numbers, found "
                  + (descriptor.equals("[") ? "named fields" : "type " + Table.show(descriptor)));
    };
  }
}
