package org.biomil.data.internal.brainvision;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.SignalLimits;
import org.biomil.data.internal.table.NumberParser;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.table.TableHeader;

/** The {@code key=value} lines of a BrainVision header or marker file. Keys ignore case. */
final class IniFile {
  private static final int MAX_BYTES = 64 << 20;

  private final Path file;
  private final Map<String, Map<String, String>> sections = new HashMap<>();

  IniFile(Path file) {
    this.file = file;
    byte[] bytes = Bytes.all(file, MAX_BYTES);
    Map<String, String> section = new LinkedHashMap<>();
    for (String line :
        (Iterable<String>)
            Bytes.text(bytes, 0, bytes.length).lines().map(String::strip)::iterator) {
      int equals = line.indexOf('=');
      if (line.startsWith("[")) {
        section = sections.computeIfAbsent(TableHeader.key(line), name -> new LinkedHashMap<>());
      } else if (equals > 0 && !line.startsWith(";")) {
        section.putIfAbsent(
            TableHeader.key(line.substring(0, equals)), line.substring(equals + 1).strip());
        SignalLimits.within(file, "entries", section.size(), 0, SignalLimits.ANNOTATIONS);
      }
    }
  }

  /** The comma-separated fields of a value, of which there are at least {@code count}. */
  static List<String> fields(String value, int count) {
    return Arrays.stream((value + ",".repeat(count)).split(",", count + 1))
        .map(field -> field.replace("\\1", ",").strip())
        .toList();
  }

  Map<String, String> section(String name) {
    return sections.getOrDefault(TableHeader.key(name), Map.of());
  }

  String text(String section, String key, String otherwise) {
    return section(section).getOrDefault(TableHeader.key(key), otherwise);
  }

  /** The number in {@code text}, which is called {@code what} if it is none. */
  double number(String what, String text) {
    double value = NumberParser.EITHER.parse(text);
    if (Double.isNaN(value)) {
      throw new BadInputException(file, what + ": expected a number, found " + Table.show(text));
    }
    return value;
  }
}
