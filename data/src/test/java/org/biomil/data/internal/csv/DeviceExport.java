package org.biomil.data.internal.csv;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.biomil.data.Signals;

/**
 * A made-up table in the layout of some device.
 *
 * @param head the lines above the samples, with {@code |} between them
 * @param row the line of each sample, or null for one that was lost
 */
record DeviceExport(String name, String head, int rows, IntFunction<String> row) {
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss.SSS", Locale.ROOT);

  /** Four hundred rows, in which Y stands for the wave and Z for its negative. */
  DeviceExport(String name, String head, IntFunction<String> row) {
    this(name, head, 400, row);
  }

  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  static String clock(long millis) {
    return CLOCK.format(LocalDateTime.of(2024, 1, 1, 8, 0).plusNanos(millis * 1_000_000));
  }

  /** The same with decimal commas. */
  DeviceExport withCommas() {
    return new DeviceExport(
        name + " with decimal commas", head, rows, i -> line(i).replace('.', ','));
  }

  Path write(Path folder) {
    Stream<String> lines =
        IntStream.range(0, rows).filter(i -> row.apply(i) != null).mapToObj(this::line);
    String text = (head.isEmpty() ? "" : head + "|") + lines.collect(Collectors.joining("|"));
    return Signals.write(folder.resolve("export.txt"), (text + "|").replace('|', '\n'));
  }

  private String line(int i) {
    return row.apply(i)
        .replaceAll("\\bY\\b", format("%.4f", Signals.wave(i)))
        .replaceAll("\\bZ\\b", format("%.4f", -Signals.wave(i)));
  }

  @Override
  public String toString() {
    return name;
  }
}
