package org.biomil.data.internal.bags;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Recording;
import org.biomil.data.Span;
import org.biomil.data.internal.Labels;
import org.biomil.data.internal.Marks;
import org.biomil.data.internal.Warnings;
import org.biomil.data.internal.wfdb.WfdbAnnotations;
import org.jspecify.annotations.Nullable;

/** Labels strips by a rule such as {@code atr:V,E}, and finds their reference beats. */
public final class StripLabels {
  private static final String REFERENCE = "atr";
  private static final Set<String> EMBEDDED = Set.of("edf", "bdf");
  private static final int LISTED = 30;

  private final String source;
  private final List<List<String>> classes;
  private final SortedSet<String> seen = new TreeSet<>();

  /**
   * What one recording's annotations give.
   *
   * @param labels one per strip; empty text where there is no rule
   * @param beats the file of reference beats, if there is one
   * @param episodes the file of reference episodes, if that is another
   */
  public record Result(List<String> labels, @Nullable Path beats, @Nullable Path episodes) {}

  /** Parses {@code rule}; without one, strips stay unlabelled. */
  public StripLabels(@Nullable String rule) {
    if (rule == null) {
      source = REFERENCE;
      classes = List.of();
      return;
    }
    int colon = rule.indexOf(':');
    source = rule.substring(0, Math.max(0, colon)).strip().replaceFirst("^\\.", "");
    classes = split(rule.substring(colon + 1), "\\|").stream().map(c -> split(c, ",")).toList();
    if (!source.matches("[\\w.-]+") || classes.isEmpty() || classes.contains(List.of())) {
      throw new BadInputException(
          "expected a label rule such as atr:V, atr:V,E or edf:seizure, found '" + rule + "'");
    }
  }

  /** Labels the {@code strips} of {@code recording}, which are of one length and in time order. */
  public Result of(Recording recording, List<Span> strips) {
    if (classes.isEmpty()) {
      return new Result(Collections.nCopies(strips.size(), ""), reference(recording), null);
    }
    if (EMBEDDED.contains(source.toLowerCase(Locale.ROOT))) {
      if (!recording.name().toLowerCase(Locale.ROOT).matches("(?s).*\\.[eb]df")
          && recording.annotations().isEmpty()) {
        throw new BadInputException(
            recording.name() + ": has no annotations inside it; name their file, as in atr:V");
      }
      Marks marks = Marks.of(recording.annotations());
      Path episodes = marks.episodes().isEmpty() ? null : Path.of(recording.name());
      return new Result(labels(marks.all(), strips), reference(recording), episodes);
    }
    Path file = WfdbAnnotations.fileOf(recording, source);
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(file, "no such annotation file to take labels from");
    }
    Marks marks = AnnotationFiles.read(file, recording);
    boolean hasBeats = marks.beats().stream().anyMatch(beat -> beat.duration() == 0);
    Path beats = hasBeats ? file : reference(recording);
    return new Result(labels(marks.all(), strips), beats, file.equals(beats) ? null : file);
  }

  /** Points out marks that no recording had, which are probably mistyped. */
  public void warnOfUnusedMarks() {
    Set<String> keys = new HashSet<>();
    seen.forEach(label -> keys.add(key(label)));
    for (String mark : classes.stream().flatMap(List::stream).toList()) {
      if (!keys.contains(key(mark))) {
        List<String> found = seen.stream().limit(LISTED).toList();
        Warnings.warn("no annotation is '" + mark + "'; the recordings have " + found);
      }
    }
  }

  private List<String> labels(List<Annotation> annotations, List<Span> strips) {
    annotations.forEach(annotation -> seen.add(annotation.label()));
    List<String> labels = new ArrayList<>(Collections.nCopies(strips.size(), ""));
    for (List<String> marks : classes) {
      List<String> keys = marks.stream().map(StripLabels::key).toList();
      String name = String.join("+", marks.stream().map(Marks::bare).toList());
      boolean[] touched =
          touched(annotations.stream().filter(a -> keys.contains(key(a.label()))).toList(), strips);
      for (int i = 0; i < touched.length; i++) {
        if (touched[i]) {
          labels.set(i, labels.get(i).isEmpty() ? name : labels.get(i) + "|" + name);
        }
      }
    }
    labels.replaceAll(label -> label.isEmpty() ? Labels.NONE : label);
    return labels;
  }

  /** Sweeps both lists once; {@code reach} is the first instant after all marks begun so far. */
  private static boolean[] touched(List<Annotation> marks, List<Span> strips) {
    boolean[] touched = new boolean[strips.size()];
    double reach = Double.NEGATIVE_INFINITY;
    int next = 0;
    for (int i = 0; i < touched.length; i++) {
      while (next < marks.size() && marks.get(next).time() < strips.get(i).end()) {
        Annotation mark = marks.get(next++);
        double end = Math.nextDown(mark.time() + mark.duration());
        reach = Math.max(reach, Math.max(end, Math.nextUp(mark.time())));
      }
      touched[i] = reach > strips.get(i).start();
    }
    return touched;
  }

  private static @Nullable Path reference(Recording recording) {
    Path file = WfdbAnnotations.fileOf(recording, REFERENCE);
    return Files.isRegularFile(file) ? file : null;
  }

  /** Case tells one-letter beat symbols apart, but not words. */
  private static String key(String mark) {
    return mark.length() > 1 ? Marks.bare(mark).toLowerCase(Locale.ROOT) + " " : mark;
  }

  private static List<String> split(String text, String separator) {
    return Pattern.compile(separator)
        .splitAsStream(text)
        .map(String::strip)
        .filter(part -> !part.isEmpty())
        .toList();
  }
}
