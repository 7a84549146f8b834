package org.biomil.data;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.biomil.data.internal.AtomicFiles;
import org.biomil.data.internal.Warnings;
import org.biomil.data.internal.bags.ManifestRow;
import org.biomil.data.internal.bags.RecordingNames;
import org.biomil.data.internal.bags.StripLabels;
import org.biomil.data.internal.wfdb.Wfdb;
import org.jspecify.annotations.Nullable;

/**
 * Cuts recordings into strips of equal length and lists them in a manifest. Immutable.
 *
 * <pre>{@code
 * Dataset strips = Windows.ofSeconds(10).labelFrom("atr:V").write(records, Path.of("train.csv"));
 * }</pre>
 *
 * <p>Each recording counts as one subject, and a remainder shorter than a strip is left out.
 */
public final class Windows {
  private static final int MAX_STRIPS = 1_000_000;
  private static final double ROUNDING = 1e-9;

  private final double seconds;
  private final double step;
  private final @Nullable String rule;
  private final ReadOptions options;

  private Windows(double seconds, double step, @Nullable String rule, ReadOptions options) {
    this.seconds = positive("strip length", seconds);
    this.step = positive("step", step);
    this.rule = rule;
    this.options = options;
  }

  /** Consecutive, unlabelled strips of this length. */
  public static Windows ofSeconds(double seconds) {
    return new Windows(seconds, seconds, null, ReadOptions.none());
  }

  /** A copy whose strips start this many seconds apart. */
  public Windows step(double step) {
    return new Windows(seconds, step, rule, options);
  }

  /**
   * A copy that labels a strip by the annotations that touch it, and the others {@code none}.
   *
   * @param rule {@code SOURCE:MARKS}. The source is the extension of an annotation file beside each
   *     recording, or {@code edf} for the annotations inside it. {@code atr:V} gives the label
   *     {@code V}; {@code atr:V,E} gives {@code V+E} for either mark; {@code atr:V|A} gives each
   *     class that occurs; {@code atr:AFIB} names a rhythm.
   */
  public Windows labelFrom(String rule) {
    return new Windows(seconds, step, rule, options);
  }

  /** A copy that opens recordings with these options. */
  public Windows readWith(ReadOptions options) {
    return new Windows(seconds, step, rule, options);
  }

  /**
   * Writes the manifest, with paths relative to it, and returns its strips.
   *
   * @throws BadInputException if a recording or its annotations cannot be read, or no strip fits
   */
  public Dataset write(List<Path> recordings, Path manifest) {
    AtomicFiles.checkWritable(manifest);
    StripLabels labels = new StripLabels(rule);
    List<Recording> distinct = open(recordings);
    List<String> names = RecordingNames.of(distinct);
    List<ManifestRow> rows = new ArrayList<>();
    for (int r = 0; r < distinct.size(); r++) {
      Recording recording = distinct.get(r);
      List<Span> strips = strips(recording, MAX_STRIPS - rows.size());
      StripLabels.Result found = labels.of(recording, strips);
      for (int i = 0; i < strips.size(); i++) {
        String id = String.format(Locale.ROOT, "%s_%04d", names.get(r), i + 1);
        Path file = Path.of(recording.name());
        rows.add(
            new ManifestRow(
                file,
                found.labels().get(i),
                names.get(r),
                strips.get(i),
                id,
                found.beats(),
                found.episodes()));
      }
    }
    if (rows.isEmpty()) {
      throw new BadInputException("no recording is as long as one strip of " + seconds + " s");
    }
    labels.warnOfUnusedMarks();
    ManifestRow.write(manifest, rows);
    return Datasets.read(manifest, options);
  }

  /** A pattern such as {@code 100.*} names one record several times, and its annotation files. */
  private List<Recording> open(List<Path> files) {
    Map<String, Recording> byName = new LinkedHashMap<>();
    for (Path file : files) {
      if (Wfdb.headerOf(file)
          .filter(header -> !header.equals(file) && files.contains(header))
          .isPresent()) {
        continue;
      }
      Recording recording = Recordings.open(file, options);
      byName.putIfAbsent(recording.name(), recording);
    }
    return List.copyOf(byName.values());
  }

  private List<Span> strips(Recording recording, int room) {
    double count = Math.floor((recording.duration() - seconds + ROUNDING) / step) + 1;
    if (count > room) {
      throw new BadInputException(
          "expected at most " + MAX_STRIPS + " strips in a manifest; cut longer or fewer ones");
    }
    if (count < 1) {
      Warnings.warn(
          recording.name() + ": left out, as it lasts only " + recording.duration() + " s");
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

  private static double positive(String what, double seconds) {
    if (!(seconds > 0) || Double.isInfinite(seconds)) {
      throw new BadInputException("expected a " + what + " above 0 s, found " + seconds);
    }
    return seconds;
  }
}
