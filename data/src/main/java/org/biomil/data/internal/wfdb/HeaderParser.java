package org.biomil.data.internal.wfdb;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.SignalLimits;
import org.jspecify.annotations.Nullable;

/** Parses a header file. The start time and date are not used, so any spelling of them passes. */
final class HeaderParser {
  private static final double DEFAULT_RATE = 250;
  private static final double DEFAULT_GAIN = 200;
  private static final int SIGNAL_FIELDS = 9;
  private static final int QUOTED_CHARACTERS = 40;
  private static final Pattern BLANKS = Pattern.compile("\\s+");
  private static final Pattern STORAGE =
      Pattern.compile("(\\d+)(?:x(\\d+))?(?::(\\d+))?(?:\\+(\\d+))?");
  private static final Pattern SCALE = Pattern.compile("([^(/]+)(?:\\(([^)]*)\\))?(?:/(.*))?");
  private static final Pattern RATE = Pattern.compile("([^/]+)(?:/.*)?");
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?");

  private final Path file;
  private final List<String> comments = new ArrayList<>();

  private record Line(int number, List<String> fields) {
    String field(int index, String absent) {
      return index < fields.size() ? fields.get(index) : absent;
    }
  }

  private HeaderParser(Path file) {
    this.file = file;
  }

  static WfdbHeader parse(Path file) {
    HeaderParser parser = new HeaderParser(file);
    List<Line> lines = parser.lines();
    if (lines.isEmpty()) {
      throw new BadInputException(file, "is empty; expected a WFDB header");
    }
    return parser.header(lines.get(0), lines.subList(1, lines.size()));
  }

  /** The file that {@code name} refers to; a folder in the name may be left over from elsewhere. */
  static Path beside(Path header, String name) {
    try {
      String portable = name.replace('\\', '/');
      Path stated = header.resolveSibling(portable).normalize();
      Path local = header.resolveSibling(portable.substring(portable.lastIndexOf('/') + 1));
      return Files.exists(stated) ? stated : local;
    } catch (InvalidPathException e) {
      throw new BadInputException(header + ": lists a file name that is not valid", e);
    }
  }

  private List<Line> lines() {
    byte[] bytes = Bytes.all(file, SignalLimits.HEADER_BYTES);
    List<Line> lines = new ArrayList<>();
    int number = 0;
    for (String raw : Bytes.text(bytes, 0, bytes.length).replace("\uFEFF", "").lines().toList()) {
      number++;
      String line = raw.trim();
      if (line.startsWith("#")) {
        comments.add(line.substring(1).strip());
      } else if (!line.isEmpty()) {
        lines.add(new Line(number, List.of(BLANKS.split(line, SIGNAL_FIELDS))));
        SignalLimits.within(file, "lines", lines.size(), 0, SignalLimits.SEGMENTS);
      }
    }
    comments.removeIf(String::isEmpty);
    return lines;
  }

  private WfdbHeader header(Line first, List<Line> body) {
    int count = (int) integer(first, "signal count", first.field(1, ""), 0, SignalLimits.CHANNELS);
    double rate = DEFAULT_RATE;
    if (first.fields().size() > 2) {
      Matcher stated = match(first, "sampling rate", RATE, first.field(2, ""));
      rate = SignalLimits.rate(file, decimal(first, "sampling rate", stated.group(1)));
    }
    long frames = integer(first, "length", first.field(3, "0"), 0, SignalLimits.SAMPLES);
    if (count == 0 && !body.isEmpty()) {
      throw fault(first, "number of the signals that follow", "0");
    }
    int segments = segmentCount(first, body, count);
    int expected = segments > 0 ? segments : count;
    if (body.size() < expected) {
      String kind = segments > 0 ? " segment" : " signal";
      throw new BadInputException(
          file, "expected " + expected + kind + " lines, found " + body.size());
    }
    List<Line> used = body.subList(0, expected);
    return segments > 0
        ? new WfdbHeader(
            file, rate, frames, List.of(), used.stream().map(this::part).toList(), comments)
        : new WfdbHeader(
            file, rate, frames, used.stream().map(this::signal).toList(), List.of(), comments);
  }

  /** Tells {@code name/3}, a record of three segments, from {@code folder/100}. */
  private int segmentCount(Line first, List<Line> body, int signals) {
    String name = first.field(0, "");
    String last = name.substring(name.lastIndexOf('/') + 1);
    if (last.equals(name) || !last.matches("\\d+")) {
      return 0;
    }
    boolean signalLines = !body.isEmpty() && body.get(0).fields().size() > 2;
    if (signalLines || (last.equals(Wfdb.stem(file)) && body.size() == signals)) {
      return 0;
    }
    return (int) integer(first, "segment count", last, 1, SignalLimits.SEGMENTS);
  }

  private WfdbHeader.Part part(Line line) {
    return new WfdbHeader.Part(
        line.field(0, ""), integer(line, "length", line.field(1, ""), 0, SignalLimits.SAMPLES));
  }

  private WfdbHeader.Signal signal(Line line) {
    Matcher storage = match(line, "signal format", STORAGE, line.field(1, ""));
    long zero = word(line, "ADC zero", line.field(4, "0"));
    String checksum = line.field(6, "");
    return new WfdbHeader.Signal(
        beside(file, line.field(0, "")),
        (int) integer(line, "signal format", storage.group(1), 0, 999),
        (int) Math.max(1, size(line, "samples per frame", storage.group(2))),
        (int) size(line, "skew", storage.group(3)),
        integer(line, "byte offset", or(storage.group(4), "0"), 0, Long.MAX_VALUE / 2),
        scale(line, zero),
        (int) integer(line, "ADC resolution", line.field(3, "0"), 0, Long.SIZE),
        (int) word(line, "initial value", line.field(5, Long.toString(zero))),
        checksum.isEmpty()
            ? OptionalInt.empty()
            : OptionalInt.of((int) word(line, "checksum", checksum)),
        line.field(8, ""));
  }

  private WfdbHeader.Scale scale(Line line, long zero) {
    Matcher scale = match(line, "gain", SCALE, line.field(2, "0"));
    double gain = decimal(line, "gain", scale.group(1));
    return new WfdbHeader.Scale(
        gain == 0 ? DEFAULT_GAIN : gain,
        decimal(line, "baseline", or(scale.group(2), Long.toString(zero))),
        or(scale.group(3), "mV"));
  }

  private static String or(@Nullable String text, String absent) {
    return text == null ? absent : text;
  }

  private long size(Line line, String what, @Nullable String text) {
    return integer(line, what, or(text, "0"), 0, SignalLimits.FRAME_SAMPLES);
  }

  private long word(Line line, String what, String text) {
    return integer(line, what, text, -(1L << 53), 1L << 53);
  }

  private long integer(Line line, String what, String text, long min, long max) {
    double value = decimal(line, what, text);
    if (value != Math.rint(value)) {
      throw fault(line, what + " as a whole number", text);
    }
    return SignalLimits.within(file, "line " + line.number() + ": " + what, (long) value, min, max);
  }

  private double decimal(Line line, String what, String text) {
    double value = Double.parseDouble(match(line, what, DECIMAL, text).group());
    if (Double.isInfinite(value)) {
      throw fault(line, what, text);
    }
    return value;
  }

  private Matcher match(Line line, String what, Pattern pattern, String text) {
    Matcher matcher = pattern.matcher(text);
    if (!matcher.matches()) {
      throw fault(line, what, text);
    }
    return matcher;
  }

  private BadInputException fault(Line line, String what, String text) {
    String found = text.substring(0, Math.min(text.length(), QUOTED_CHARACTERS));
    return new BadInputException(
        file, "line " + line.number() + ": expected the " + what + ", found '" + found + "'");
  }
}
