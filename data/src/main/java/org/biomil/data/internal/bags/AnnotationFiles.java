package org.biomil.data.internal.bags;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Recording;
import org.biomil.data.internal.edf.EdfClock;
import org.biomil.data.internal.edf.EdfRecording;
import org.biomil.data.internal.labels.AnnotationTypes;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.RecordingFormats;
import org.biomil.data.internal.signals.SignalFormat;
import org.biomil.data.internal.signals.SignalLimits;
import org.biomil.data.internal.table.NumberParser;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.table.TableHeader;
import org.biomil.data.internal.table.TextFiles;
import org.biomil.data.internal.wfdb.WfdbAnnotations;
import org.jspecify.annotations.Nullable;

/**
 * Reads an annotation file, which is recognised by its content: WFDB's, EDF+, or a table of {@code
 * time}, {@code label} and {@code duration} or {@code end}.
 */
final class AnnotationFiles {
  private static final List<String> TIME =
      TimeCells.names("time", "onset", "t", "start", "starttime", "begin");
  private static final List<String> END = TimeCells.names("end", "endtime", "stop", "stoptime");
  private static final List<String> LABEL =
      List.of(
          "label", "symbol", "type", "description", "trialtype", "stage", "event", "annotation");

  private AnnotationFiles() {}

  static AnnotationTypes read(Path file, Recording recording) {
    if (RecordingFormats.of(file) == SignalFormat.EDF) {
      return AnnotationTypes.of(readEdf(file, recording));
    }
    if (!SignalFormat.hasTableExtension(file) && RecordingFormats.isOwn(file)) {
      return AnnotationTypes.of(
          RecordingFormats.open(file, RecordingFormats.optionsOf(recording)).annotations());
    }
    if (!isTable(file)) {
      return WfdbAnnotations.marks(file, recording);
    }
    List<Annotation> all = readTable(file);
    requireSeconds(file, all, recording);
    return AnnotationTypes.of(all);
  }

  /** The marks in {@code file}, read once, when they are first asked for. */
  static Supplier<AnnotationTypes> onDemand(Path file, Recording recording) {
    return new Supplier<>() {
      private @Nullable AnnotationTypes marks;

      @Override
      public synchronized AnnotationTypes get() {
        if (marks == null) {
          AnnotationTypes read = read(file, recording);
          marks = new AnnotationTypes(read.beats(), read.episodes(), List.of());
        }
        return marks;
      }
    };
  }

  /** The times in an EDF+ file of its own count from its own start. */
  private static List<Annotation> readEdf(Path file, Recording recording) {
    List<Annotation> all = new EdfRecording(file).annotations();
    double delay =
        recording instanceof EdfRecording
            ? EdfClock.delay(file, Path.of(recording.name()), recording.duration())
            : 0;
    return all.stream()
        .map(a -> new Annotation(a.time() + delay, a.duration(), a.label()))
        .toList();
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

  /** A WFDB file ends with two zero bytes, which of all text only UTF-32 does too. */
  private static boolean isTable(Path file) {
    String start = TextFiles.start(file);
    if (start.startsWith("PK\3\4") || start.startsWith("\u00ff\u00fe\0\0")) {
      return true;
    }
    long size = Bytes.size(file);
    boolean endMark = size >= 2 && Arrays.equals(Bytes.read(file, size - 2, 2), new byte[2]);
    boolean text = start.chars().noneMatch(c -> c > 0 && c < '\t');
    return !endMark && (text || SignalFormat.hasTableExtension(file));
  }

  private static List<Annotation> readTable(Path file) {
    try (Table table = Table.open(file, row -> TableHeader.mentions(row, TIME))) {
      Row first = table.preview().get(0);
      if (table.width() == 1 && NumberParser.isNumber(first.text(0))) {
        return readRows(table, 0, -1, -1, -1);
      }
      TableHeader header = new TableHeader(table);
      int time = header.find(TIME);
      if (time < 0) {
        throw table.error(first, "expected a 'time' column in seconds, found " + header.names());
      }
      TimeCells.skipUnits(table);
      int duration = header.find(TimeCells.names("duration"));
      return readRows(
          table, time, duration, duration < 0 ? header.find(END) : -1, header.find(LABEL));
    }
  }

  private static List<Annotation> readRows(
      Table table, int time, int duration, int end, int label) {
    List<Annotation> annotations = new ArrayList<>();
    for (Row row = table.next(); row != null; row = table.next()) {
      double from = TimeCells.read(table, row, time, Double.NaN);
      if (Double.isNaN(from)) {
        throw table.unexpected(row, time, "a time in seconds");
      }
      double length =
          TimeCells.read(table, row, duration, TimeCells.read(table, row, end, from) - from);
      if (length < 0) {
        throw table.unexpected(row, end, "an end that is not before the start");
      }
      annotations.add(new Annotation(from, length, row.text(label)));
      SignalLimits.within(
          table.file(), "annotations", annotations.size(), 0, SignalLimits.ANNOTATIONS);
    }
    return annotations;
  }
}
