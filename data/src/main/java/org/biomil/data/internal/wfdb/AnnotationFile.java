package org.biomil.data.internal.wfdb;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.SignalLimits;

/**
 * The content of an annotation file in MIT format.
 *
 * @param resolution ticks per second, if the file states them
 */
record AnnotationFile(List<Entry> entries, OptionalDouble resolution) {
  private static final int MAX_BYTES = 64 << 20;
  private static final Pattern DEFINITION = Pattern.compile("(\\d{1,2}) (\\S+)(?: .*)?");
  private static final Pattern RESOLUTION =
      Pattern.compile(AnnotationCodes.RESOLUTION + "\\s*(\\d+\\.?\\d*(?:[eE][-+]?\\d+)?).*");

  /** One annotation, with its auxiliary text or an empty one. */
  record Entry(long tick, int code, String symbol, String text) {}

  static AnnotationFile read(Path file) {
    ByteBuffer in = ByteBuffer.wrap(Bytes.all(file, MAX_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
    List<Entry> entries = new ArrayList<>();
    long tick = 0;
    for (int word = word(file, in); word != 0; word = word(file, in)) {
      int code = word >> AnnotationCodes.DATA_BITS;
      int data = word & AnnotationCodes.DATA_MASK;
      switch (code) {
        case AnnotationCodes.SKIP -> tick += word(file, in) << 16 | word(file, in);
        case AnnotationCodes.TEXT -> attach(entries, text(file, in, data));
        case AnnotationCodes.NUMBER, AnnotationCodes.SUBTYPE, AnnotationCodes.CHANNEL -> {}
        default -> {
          tick += data;
          entries.add(new Entry(tick, code, AnnotationCodes.symbol(code).intern(), ""));
          SignalLimits.within(file, "annotations", entries.size(), 0, SignalLimits.ANNOTATIONS);
        }
      }
    }
    while (in.hasRemaining()) {
      if (in.get() != 0) {
        throw new BadInputException(
            file,
            "is not a WFDB annotation file: data follows its end mark at byte " + in.position());
      }
    }
    return interpret(file, entries);
  }

  private static int word(Path file, ByteBuffer in) {
    require(file, in, Short.BYTES);
    return in.getShort() & 0xffff;
  }

  private static String text(Path file, ByteBuffer in, int length) {
    int padded = length + length % 2;
    require(file, in, padded);
    byte[] bytes = new byte[padded];
    in.get(bytes);
    int end = 0;
    while (end < length && bytes[end] != 0) {
      end++;
    }
    return Bytes.text(bytes, 0, end).strip();
  }

  private static void require(Path file, ByteBuffer in, int bytes) {
    if (in.remaining() < bytes) {
      throw new BadInputException(
          file, "is truncated or not a WFDB annotation file: it ends without an end mark");
    }
  }

  private static void attach(List<Entry> entries, String text) {
    if (!entries.isEmpty()) {
      Entry last = entries.remove(entries.size() - 1);
      entries.add(new Entry(last.tick(), last.code(), last.symbol(), text));
    }
  }

  /** Takes out the notes at time 0 that state the resolution or define symbols. */
  private static AnnotationFile interpret(Path file, List<Entry> stored) {
    OptionalDouble resolution = OptionalDouble.empty();
    Map<Integer, String> symbols = new HashMap<>();
    boolean defining = false;
    List<Entry> entries = new ArrayList<>();
    for (Entry entry : stored) {
      boolean preamble = entry.tick() == 0 && entry.code() == AnnotationCodes.NOTE;
      if (preamble && (defining || entry.text().startsWith("## "))) {
        Matcher rate = RESOLUTION.matcher(entry.text());
        Matcher definition = DEFINITION.matcher(entry.text());
        if (rate.matches()) {
          resolution =
              OptionalDouble.of(SignalLimits.rate(file, Double.parseDouble(rate.group(1))));
        } else if (definition.matches()) {
          symbols.put(Integer.valueOf(definition.group(1)), definition.group(2));
        } else {
          defining = entry.text().startsWith("## annotation type definitions");
        }
      } else if (entry.code() != 0) {
        String symbol = symbols.getOrDefault(entry.code(), entry.symbol());
        entries.add(new Entry(entry.tick(), entry.code(), symbol, entry.text()));
      }
    }
    return new AnnotationFile(entries, resolution);
  }
}
