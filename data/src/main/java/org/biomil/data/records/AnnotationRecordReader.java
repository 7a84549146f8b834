package org.biomil.data.records;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.biomil.data.Annotation;
import org.biomil.data.Recordings;
import org.biomil.data.internal.signals.RecordingFormats;
import org.biomil.data.internal.signals.SignalFormat;
import org.biomil.data.internal.wfdb.WfdbAnnotations;
import org.datavec.api.writable.DoubleWritable;
import org.datavec.api.writable.Text;
import org.datavec.api.writable.Writable;

/**
 * Reads WFDB annotation files, such as {@code 100.atr}, and the annotations inside EDF+ files and
 * those of your own formats.
 *
 * <p>A record is one {@link Annotation}: its time and duration in seconds as {@link
 * DoubleWritable}s, then its label as {@link Text}. A sequence is all the annotations of one file.
 */
public final class AnnotationRecordReader extends IndexedReader {
  private static final long serialVersionUID = 1;

  /** A reader that is ready to be initialised with a split of annotation files. */
  public AnnotationRecordReader() {}

  @Override
  Sequences open(Path file) {
    List<Annotation> annotations =
        RecordingFormats.of(file) == SignalFormat.EDF || RecordingFormats.isOwn(file)
            ? Recordings.open(file).annotations()
            : WfdbAnnotations.read(file);
    return new Sequences(
        annotations.isEmpty() ? 0 : 1,
        i -> annotations.stream().map(AnnotationRecordReader::values).toList());
  }

  private static List<Writable> values(Annotation a) {
    return new ArrayList<>(
        List.of(
            new DoubleWritable(a.time()), new DoubleWritable(a.duration()), new Text(a.label())));
  }
}
