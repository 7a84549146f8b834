package org.biomil.data.internal.bags;

import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.ReadOptions;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.data.internal.files.AtomicFiles;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.wfdb.Wfdb;
import org.jspecify.annotations.Nullable;

/**
 * Cuts recordings into strips, labels them and writes the manifest.
 *
 * @param seconds the length of a strip, or {@link #WHOLE}
 * @param labelRule where labels come from, if anywhere
 * @param subjectRule where subjects come from, if not from the recordings' names
 * @param classes which classes to keep and merge, if not all as they are
 */
public record StripCutter(
    double seconds,
    double step,
    @Nullable String labelRule,
    @Nullable String subjectRule,
    @Nullable String classes,
    ReadOptions options) {
  /** The length that makes each recording one strip. */
  public static final double WHOLE = Double.MAX_VALUE;

  private static final int MAX_STRIPS = 1_000_000;
  private static final double ROUNDING = 1e-9;

  /** Checks the lengths. */
  public StripCutter {
    requirePositive("strip length", seconds);
    requirePositive("step", step);
  }

  /**
   * What was written.
   *
   * @param unusedMarks says which of the marks asked for occur nowhere; empty if all occur
   */
  public record Written(Dataset strips, String unusedMarks) {}

  /** Writes the manifest of the recordings that are, or lie in, {@code paths}. */
  public Written write(List<Path> paths, Path manifest) {
    AtomicFiles.checkWritable(manifest);
    Optional<String> rule = Optional.ofNullable(labelRule);
    Optional<RecordingProperty> property = rule.flatMap(RecordingProperty::parse);
    StripLabels marks = property.isPresent() ? null : rule.map(StripLabels::new).orElse(null);
    List<Recording> recordings = open(paths);
    List<String> labels =
        property.map(p -> p.of(recordings)).orElse(Collections.nCopies(recordings.size(), ""));
    Map<String, ManifestRow> rows = new LinkedHashMap<>();
    List<Bag> bags = cut(recordings, labels, marks, rows);
    String unused = marks == null ? "" : marks.unusedMarks();
    if (bags.isEmpty()) {
      throw new BadInputException(
          "no strip lies in a scored stage" + (unused.isEmpty() ? "" : ": " + unused));
    }
    // Labels made of marks are spelled as the rule spells them.
    bags = marks == null ? LabelSpellings.apply(manifest.toString(), bags, false) : bags;
    bags = classes == null ? bags : ClassChoice.apply(classes, manifest.toString(), bags);
    boolean episodes = marks != null && marks.foundEpisodes();
    ManifestRow.write(
        manifest,
        bags.stream().map(bag -> relabelled(rows, bag, episodes)).toList(),
        options.rate());
    Dataset strips = Datasets.read(manifest, options.withColumns(List.of()));
    if (marks != null) {
      marks.warnOfStages();
      marks.warnOfLookalikes();
    }
    if (!unused.isEmpty()) {
      Warnings.warn(unused);
    }
    return new Written(strips, unused);
  }

  /** Returns the strips as bags, and puts the rest of each one's row into {@code rows}. */
  private List<Bag> cut(
      List<Recording> recordings,
      List<String> labels,
      @Nullable StripLabels marks,
      Map<String, ManifestRow> rows) {
    List<String> names = RecordingNames.of(recordings);
    List<String> subjects = subjects(recordings, names);
    List<Bag> bags = new ArrayList<>();
    int count = 0;
    for (int r = 0; r < recordings.size(); r++) {
      Recording recording = recordings.get(r);
      List<Span> strips = strips(recording, MAX_STRIPS - count);
      count += strips.size();
      StripLabels.Result found =
          marks != null
              ? marks.of(recording, strips)
              : new StripLabels.Result(
                  Collections.nCopies(strips.size(), labels.get(r)),
                  StripLabels.reference(recording),
                  null);
      Path file = Path.of(recording.name());
      for (int i = 0; i < strips.size(); i++) {
        String label = found.labels().get(i);
        Span span = strips.get(i);
        String id =
            names.get(r) + (seconds == WHOLE ? "" : String.format(Locale.ROOT, "_%04d", i + 1));
        if (marks == null || !label.isEmpty()) {
          Bag bag = Bag.of(id, new Segment(recording, span.start(), span.end()));
          bags.add(label.isEmpty() ? bag : bag.withLabel(label));
          rows.put(
              id,
              new ManifestRow(
                  file, label, subjects.get(r), span, id, found.beats(), found.episodes()));
        }
      }
    }
    if (count == 0) {
      throw new BadInputException("no recording is as long as one strip of " + seconds + " s");
    }
    return bags;
  }

  private static ManifestRow relabelled(Map<String, ManifestRow> rows, Bag bag, boolean episodes) {
    ManifestRow row = Objects.requireNonNull(rows.get(bag.id()));
    return new ManifestRow(
        row.file(),
        bag.label().orElse(""),
        row.subject(),
        row.span(),
        row.id(),
        row.beats(),
        episodes ? row.episodes() : null);
  }

  /** A recording whose subject is not stated is its own. */
  private List<String> subjects(List<Recording> recordings, List<String> names) {
    List<String> stated =
        subjectRule == null
            ? recordings.stream().map(RecordingProperty::knownSubject).toList()
            : RecordingProperty.parse(subjectRule)
                .orElseThrow(
                    () ->
                        new BadInputException(
                            "expected a subject rule such as folder, folder:2, hea:Patient or"
                                + " 'name:^[^_]+', found '%s'".formatted(subjectRule)))
                .of(recordings);
    return IntStream.range(0, names.size())
        .mapToObj(r -> stated.get(r).isEmpty() ? names.get(r) : stated.get(r))
        .toList();
  }

  /** A pattern such as {@code 100.*} names one record several times, and its annotation files. */
  private List<Recording> open(List<Path> paths) {
    Set<Path> named = new HashSet<>(paths);
    Map<String, Recording> byName = new LinkedHashMap<>();
    for (Path path : paths) {
      Optional<Path> header = Wfdb.headerOf(path);
      if (Files.isDirectory(path) && header.isEmpty()) {
        RecordingFolders.open(path, options).forEach(r -> byName.putIfAbsent(r.name(), r));
      } else if (header.filter(h -> !h.equals(path) && named.contains(h)).isEmpty()
          && !isBesideItsEdf(path, named)) {
        Recording recording = Recordings.open(DatasetFormat.requireRecording(path), options);
        byName.putIfAbsent(recording.name(), recording);
      }
    }
    List<Recording> recordings =
        byName.values().stream().filter(r -> !r.channels().isEmpty()).toList();
    if (recordings.isEmpty()) {
      throw new BadInputException(
          "expected recordings with signals, found only annotations in "
              + byName.keySet().stream().limit(3).toList());
    }
    return recordings;
  }

  /** Such as {@code chb01_03.edf.seizures}. */
  private static boolean isBesideItsEdf(Path path, Set<Path> named) {
    Path shorter = path.resolveSibling(Wfdb.stem(path));
    return shorter.toString().matches("(?is).*\\.[eb]df") && named.contains(shorter);
  }

  private List<Span> strips(Recording recording, int room) {
    double duration = recording.duration();
    double count = seconds == WHOLE ? 1 : Math.floor((duration - seconds + ROUNDING) / step) + 1;
    if (count > room) {
      throw new BadInputException(
          "expected at most " + MAX_STRIPS + " strips in a manifest; cut longer or fewer ones");
    }
    if (seconds == WHOLE) {
      return List.of(new Span(0, duration));
    }
    if (count < 1) {
      Warnings.warn(recording.name() + ": left out, as it lasts only " + duration + " s");
    }
    List<Span> strips = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      // Decimal arithmetic, so that the third step of 0.1 s is 0.3.
      BigDecimal start = BigDecimal.valueOf(step).multiply(BigDecimal.valueOf(i));
      strips.add(
          new Span(start.doubleValue(), start.add(BigDecimal.valueOf(seconds)).doubleValue()));
    }
    return strips;
  }

  private static void requirePositive(String what, double seconds) {
    if (!(seconds > 0) || Double.isInfinite(seconds)) {
      throw new BadInputException("expected a " + what + " above 0 s, found " + seconds);
    }
  }
}
