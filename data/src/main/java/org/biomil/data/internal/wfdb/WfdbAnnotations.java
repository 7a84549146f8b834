package org.biomil.data.internal.wfdb;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.Recording;
import org.biomil.data.internal.labels.AnnotationTypes;

/**
 * Reads annotation files such as {@code 100.atr}.
 *
 * <p>A label is the annotation's symbol, such as {@code V}, with two exceptions. A rhythm change is
 * labelled with its text, such as {@code (AFIB}, and lasts until the next one or the end of the
 * record. A comment is labelled with its text.
 */
public final class WfdbAnnotations {
  private WfdbAnnotations() {}

  /** The annotations in time order, timed by the file itself or by the header beside it. */
  public static List<Annotation> read(Path file) {
    AnnotationFile content = AnnotationFile.read(file);
    Optional<WfdbHeader> header = Wfdb.headerOf(file).map(HeaderParser::parse);
    if (header.isEmpty() && content.resolution().isEmpty()) {
      throw new BadInputException(
          file, "states no time resolution, and there is no " + Wfdb.stem(file) + ".hea beside it");
    }
    double rate = content.resolution().orElseGet(() -> header.orElseThrow().rate());
    return convert(content, rate, header.map(h -> h.frames() / h.rate()).orElse(0.0));
  }

  /** Like {@link #read(Path)}, but falls back on the rate of the annotated {@code recording}. */
  public static List<Annotation> read(Path file, Recording recording) {
    AnnotationFile content = AnnotationFile.read(file);
    double rate = content.resolution().orElseGet(() -> frameRate(file, recording));
    return convert(content, rate, recording.duration());
  }

  /** The beats, episodes and notes of {@code recording} that {@code file} holds. */
  public static AnnotationTypes marks(Path file, Recording recording) {
    AnnotationFile content = AnnotationFile.read(file);
    double rate = content.resolution().orElseGet(() -> frameRate(file, recording));
    return WfdbMarks.of(inOrder(content), rate, recording.duration());
  }

  /** The file of an annotator such as {@code atr} for {@code recording}; it need not exist. */
  public static Path fileOf(Recording recording, String annotator) {
    Path path = Path.of(recording.name());
    Path appended = HeaderParser.beside(path, path.getFileName() + "." + annotator);
    return appended.toFile().isFile()
        ? appended
        : HeaderParser.beside(path, Wfdb.stem(path) + "." + annotator);
  }

  /** Whether {@code label} marks a heartbeat, rather than a rhythm, a wave, noise or a comment. */
  public static boolean isBeat(String label) {
    return AnnotationCodes.isBeat(label);
  }

  /** The annotation files that share the name of a record, by annotator. */
  static Map<String, List<Annotation>> beside(WfdbHeader header, Recording recording) {
    String prefix = Wfdb.stem(header.file()) + ".";
    Map<String, List<Annotation>> sets = new TreeMap<>();
    String[] names =
        header.file().toFile().getParentFile().list((folder, name) -> name.startsWith(prefix));
    for (String name : names == null ? new String[0] : names) {
      Path file = header.file().resolveSibling(name);
      if (header.signals().stream().noneMatch(signal -> signal.file().equals(file))) {
        tryRead(file, recording).ifPresent(set -> sets.put(name.substring(prefix.length()), set));
      }
    }
    return sets;
  }

  /** Annotation files have no mark of their own; one is whatever reads as one. */
  private static Optional<List<Annotation>> tryRead(Path file, Recording recording) {
    try {
      return Optional.of(read(file, recording));
    } catch (BadInputException e) {
      return Optional.empty();
    }
  }

  private static double frameRate(Path file, Recording recording) {
    return Wfdb.headerOf(file)
        .or(() -> Optional.of(recording.name()).filter(n -> n.endsWith(".hea")).map(Path::of))
        .map(header -> HeaderParser.parse(header).rate())
        .or(() -> recording.channels().stream().findFirst().map(Channel::rate))
        .orElseThrow(() -> new BadInputException(file, "states no time resolution"));
  }

  private static List<AnnotationFile.Entry> inOrder(AnnotationFile content) {
    List<AnnotationFile.Entry> entries = new ArrayList<>(content.entries());
    entries.sort(Comparator.comparingLong(AnnotationFile.Entry::tick));
    return entries;
  }

  private static List<Annotation> convert(AnnotationFile content, double rate, double end) {
    List<AnnotationFile.Entry> entries = inOrder(content);
    Collections.reverse(entries);
    List<Annotation> annotations = new ArrayList<>();
    double rhythmEnd = entries.isEmpty() ? end : Math.max(end, entries.get(0).tick() / rate);
    for (AnnotationFile.Entry entry : entries) {
      double time = entry.tick() / rate;
      boolean worded = !entry.text().isEmpty() && !isBeat(entry.text());
      if (worded && entry.code() == AnnotationCodes.RHYTHM) {
        annotations.add(new Annotation(time, rhythmEnd - time, entry.text()));
        rhythmEnd = time;
      } else {
        boolean comment = !entry.text().isEmpty() && entry.code() == AnnotationCodes.NOTE;
        annotations.add(new Annotation(time, 0, comment ? entry.text() : entry.symbol()));
      }
    }
    Collections.reverse(annotations);
    return Collections.unmodifiableList(annotations);
  }
}
