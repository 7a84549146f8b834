package org.biomil.data.internal.bags;

import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Recording;
import org.biomil.data.Span;
import org.biomil.data.internal.labels.AnnotationTypes;
import org.biomil.data.internal.labels.Labels;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.RecordingFormats;
import org.biomil.data.internal.signals.SignalFormat;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.wfdb.WfdbAnnotations;
import org.jspecify.annotations.Nullable;

/** Labels strips by the annotations that a rule such as {@code atr:V,E} or {@code edf:*} names. */
final class StripLabels {
  private static final String REFERENCE = "atr";
  private static final String STAGES = "*";
  private static final Set<String> EMBEDDED = Set.of("edf", "bdf");
  private static final Pattern ST_CHANGE = Pattern.compile("\\(?[A-Za-z]+\\d[-+]+");
  private static final int LISTED = 30;

  private final String source;
  private final boolean optional;
  private final List<List<String>> classes;
  private final CompanionFiles companions = new CompanionFiles();
  private final SortedSet<String> seen = new TreeSet<>();
  private boolean anyEpisodes;
  private boolean byCover;
  private long mixed;
  private long unscored;

  /**
   * What one recording's annotations give.
   *
   * @param labels one per strip; empty text for a strip that is to be left out
   * @param beats the file of reference beats, if there is one
   * @param episodes the file of reference episodes, if that is another
   */
  record Result(List<String> labels, @Nullable Path beats, @Nullable Path episodes) {}

  StripLabels(String rule) {
    int colon = rule.indexOf(':');
    String named = rule.substring(0, Math.max(0, colon)).strip().replaceFirst("^[-_.]", "");
    optional = named.endsWith("?");
    source = optional ? named.substring(0, named.length() - 1) : named;
    classes = split(rule.substring(colon + 1), "\\|").stream().map(c -> split(c, ",")).toList();
    if (!source.matches("[\\w.-]+") || classes.isEmpty() || classes.contains(List.of())) {
      throw new BadInputException(
          "expected a label rule such as atr:V, atr:V,E, edf:seizure, 'edf:*', hea:Dx or folder,"
              + " found '"
              + rule
              + "'");
    }
  }

  /** Labels the {@code strips} of {@code recording}, which are of one length and in time order. */
  Result of(Recording recording, List<Span> strips) {
    Path own = Path.of(recording.name());
    boolean isEdf = recording.name().toLowerCase(Locale.ROOT).matches("(?s).*\\.[eb]df");
    boolean embedded = EMBEDDED.contains(source.toLowerCase(Locale.ROOT));
    Path file =
        (embedded ? companions.hypnogram(recording) : companions.withEnding(recording, source))
            .orElse(null);
    List<Annotation> inside = embedded ? recording.annotations() : List.of();
    if (file == null) {
      if (!optional && !(embedded && (isEdf || !inside.isEmpty()))) {
        throw missing(recording, embedded);
      }
      boolean isReference = isEdf && (embedded || recording.annotations().isEmpty());
      return new Result(
          labels(AnnotationTypes.of(inside), strips),
          reference(recording),
          isReference ? own : null);
    }
    AnnotationTypes marks = AnnotationFiles.read(file, recording);
    boolean hasBeats =
        RecordingFormats.of(file) != SignalFormat.EDF
            && marks.beats().stream().anyMatch(beat -> beat.duration() == 0);
    Path beats = hasBeats ? file : reference(recording);
    // A recording may hold its own copy of the stages, which must not count twice.
    AnnotationTypes both =
        new AnnotationTypes(
            marks.beats(), marks.episodes(), AnnotationTypes.inOrder(marks.all(), inside));
    return new Result(labels(both, strips), beats, file.equals(beats) ? null : file);
  }

  /** Whether any annotation so far has lasted. */
  boolean foundEpisodes() {
    return anyEpisodes;
  }

  /** The WFDB reference annotations of {@code recording}, if it has them. */
  static @Nullable Path reference(Recording recording) {
    Path file = WfdbAnnotations.fileOf(recording, REFERENCE);
    return Files.isRegularFile(file) ? file : null;
  }

  /** Says what became of strips that do not lie in one stage. */
  void warnOfStages() {
    if (mixed > 0) {
      Warnings.warn(
          mixed
              + " strips overlap two stages; "
              + (byCover
                  ? "each is labelled with the one that covers most of it, in a tie the earlier"
                  : "each has any named stage that touches it ('%s:*' takes the one that covers most)"
                      .formatted(source)));
    }
    if (unscored > 0) {
      Warnings.warn(
          byCover
              ? "leaving out " + unscored + " strips that are mostly unscored"
              : "%s strips are mostly unscored, yet get a label ('%s:*' leaves them out)"
                  .formatted(unscored, source));
    }
  }

  /**
   * Points out annotations that differ from a mark only in punctuation, and so were passed over.
   */
  void warnOfLookalikes() {
    List<String> marks = classes.stream().flatMap(List::stream).toList();
    Set<String> keys = marks.stream().map(StripLabels::key).collect(Collectors.toSet());
    for (String mark : marks.stream().filter(m -> m.matches("(?s).*\\p{L}{3}.*")).toList()) {
      seen.stream()
          .filter(label -> !keys.contains(key(label)) && !ST_CHANGE.matcher(label).matches())
          .filter(label -> LabelSpellings.look(label).equals(LabelSpellings.look(mark)))
          .forEach(
              label ->
                  Warnings.warn(
                      "not taking annotations " + Table.show(label) + " for " + Table.show(mark)));
    }
  }

  /** Names the marks that no recording had, which are probably mistyped; empty if all occur. */
  String unusedMarks() {
    Set<String> keys = new HashSet<>();
    seen.forEach(label -> keys.add(key(label)));
    List<String> unused =
        classes.stream().flatMap(List::stream).filter(mark -> !keys.contains(key(mark))).toList();
    if (byCover ? anyEpisodes : unused.isEmpty()) {
      return "";
    }
    return "no annotation %s; the recordings have %s"
        .formatted(
            byCover ? "lasts" : "is '" + String.join("' or '", unused) + "'",
            seen.isEmpty() ? "none" : seen.stream().limit(LISTED).toList());
  }

  private BadInputException missing(Recording recording, boolean embedded) {
    if (embedded) {
      return new BadInputException(
          recording.name() + ": has no annotations inside it; name their file, as in atr:V");
    }
    return new BadInputException(
        WfdbAnnotations.fileOf(recording, source),
        "no such annotation file to take labels from; if a recording without one has no such"
            + " marks, write the source as '%s?'".formatted(source));
  }

  private List<String> labels(AnnotationTypes marks, List<Span> strips) {
    marks.all().forEach(annotation -> seen.add(annotation.label()));
    anyEpisodes |= !marks.episodes().isEmpty();
    // A star is also WFDB's symbol for a systole.
    byCover = classes.equals(List.of(List.of(STAGES))) && !seen.contains(STAGES);
    if (byCover || classes.stream().flatMap(List::stream).anyMatch(SleepStages::isStage)) {
      List<StageCover> covers = StageCover.of(marks.episodes(), strips);
      mixed += covers.stream().filter(cover -> cover.mixed() && !cover.stage().isEmpty()).count();
      unscored += covers.stream().filter(cover -> cover.stage().isEmpty()).count();
      if (byCover) {
        return covers.stream().map(StageCover::stage).toList();
      }
    }
    return byTouch(marks.all(), strips);
  }

  private List<String> byTouch(List<Annotation> annotations, List<Span> strips) {
    List<String> labels = new ArrayList<>(Collections.nCopies(strips.size(), ""));
    for (List<String> marks : classes) {
      List<String> keys = marks.stream().map(StripLabels::key).toList();
      String name = String.join("+", marks.stream().map(AnnotationTypes::bare).toList());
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

  /** Case tells one-letter beat symbols apart, and ST episodes from axis shifts, but not words. */
  private static String key(String written) {
    String mark = Normalizer.normalize(written, Normalizer.Form.NFKC);
    if (ST_CHANGE.matcher(mark).matches()) {
      return AnnotationTypes.bare(mark);
    }
    return mark.length() > 1 ? AnnotationTypes.bare(mark).toLowerCase(Locale.ROOT) + " " : mark;
  }

  private static List<String> split(String text, String separator) {
    return Pattern.compile(separator)
        .splitAsStream(text)
        .map(String::strip)
        .filter(part -> !part.isEmpty())
        .toList();
  }
}
