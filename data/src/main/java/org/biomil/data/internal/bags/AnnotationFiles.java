package org.biomil.data.internal.bags;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Recording;
import org.biomil.data.internal.table.Header;
import org.biomil.data.internal.table.Numbers;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.wfdb.WfdbAnnotations;
import org.jspecify.annotations.Nullable;

/** Reads a WFDB annotation file, or a table of {@code time}, {@code label} and {@code duration}. */
final class AnnotationFiles {
  private static final List<String> TIME = Seconds.names("time", "onset", "t");
  private static final List<String> LABEL = List.of("label", "symbol", "type", "description");

  private AnnotationFiles() {}

  /** All annotations in time order. */
  static List<Annotation> read(Path file, Recording recording) {
    return isTable(file) ? readTable(file) : WfdbAnnotations.read(file, recording);
  }

  /** Whether an annotation from {@code file} marks a beat. */
  static boolean isBeat(Path file, Annotation annotation) {
    return isTable(file) ? annotation.duration() == 0 : WfdbAnnotations.isBeat(annotation.label());
  }

  /** The beats in {@code file}, read once, when they are first asked for. */
  static Supplier<List<Annotation>> beats(Path file, Recording recording) {
    return new Supplier<>() {
      private @Nullable List<Annotation> beats;

      @Override
      public synchronized List<Annotation> get() {
        if (beats == null) {
          List<Annotation> all = read(file, recording);
          requireSeconds(file, all, recording);
          beats = all.stream().filter(a -> isTable(file) || isBeat(file, a)).toList();
        }
        return beats;
      }
    };
  }

  /** Whole numbers that lie mostly past the end are sample numbers or milliseconds. */
  private static void requireSeconds(Path file, List<Annotation> all, Recording recording) {
    double duration = recording.duration();
    long late = all.stream().filter(a -> a.time() > duration).count();
    if (2 * late > all.size() && all.stream().allMatch(a -> a.time() == Math.rint(a.time()))) {
      throw new BadInputException(
          file,
          "expected times in seconds, but "
              + late
              + " of "
              + all.size()
              + " lie past the end of "
              + recording.name()
              + "; divide sample numbers by the sampling rate");
    }
  }

  private static boolean isTable(Path file) {
    return file.toString().matches("(?is).*\\.(csv|tsv|txt|xlsx)");
  }

  private static List<Annotation> readTable(Path file) {
    try (Table table = Table.open(file, row -> Header.mentions(row, TIME))) {
      Row first = table.preview().get(0);
      if (table.width() == 1 && Numbers.isNumber(first.text(0))) {
        return readRows(table, 0, -1, -1);
      }
      Header header = new Header(table);
      int time = header.find(TIME);
      if (time < 0) {
        throw table.error(first, "expected a 'time' column in seconds, found " + header.names());
      }
      return readRows(table, time, header.find(Seconds.names("duration")), header.find(LABEL));
    }
  }

  private static List<Annotation> readRows(Table table, int time, int duration, int label) {
    List<Annotation> annotations = new ArrayList<>();
    for (Row row = table.next(); row != null; row = table.next()) {
      double seconds = Seconds.read(table, row, time, Double.NaN);
      if (Double.isNaN(seconds)) {
        throw table.unexpected(row, time, "a time in seconds");
      }
      annotations.add(
          new Annotation(seconds, Seconds.read(table, row, duration, 0), row.text(label)));
    }
    annotations.sort(Comparator.comparingDouble(Annotation::time));
    return annotations;
  }
}
