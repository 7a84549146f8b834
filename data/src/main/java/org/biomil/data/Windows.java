package org.biomil.data;

import java.nio.file.Path;
import java.util.List;
import org.biomil.data.internal.bags.StripCutter;

/**
 * Cuts recordings into strips of equal length, or takes each whole, and lists them in a manifest.
 * Immutable.
 *
 * <pre>{@code
 * Dataset strips = Windows.ofSeconds(10).labelFrom("atr:V").write(records, Path.of("train.csv"));
 * }</pre>
 *
 * <p>A remainder shorter than a strip is left out. Each recording counts as one subject, unless its
 * name states one as those of Sleep-EDF and BIDS do, or {@link #subjectFrom} is given.
 */
public final class Windows {
  private final StripCutter cutting;

  private Windows(StripCutter cutting) {
    this.cutting = cutting;
  }

  /** Consecutive, unlabelled strips of this many seconds. */
  public static Windows ofSeconds(double seconds) {
    return new Windows(new StripCutter(seconds, seconds, null, null, null, ReadOptions.none()));
  }

  /** Each recording as one unlabelled strip. */
  public static Windows whole() {
    return ofSeconds(StripCutter.WHOLE);
  }

  /** A copy whose strips start this many seconds apart. */
  public Windows step(double step) {
    StripCutter c = cutting;
    return new Windows(
        new StripCutter(
            c.seconds(), step, c.labelRule(), c.subjectRule(), c.classes(), c.options()));
  }

  /**
   * A copy that labels strips.
   *
   * @param rule {@code SOURCE:MARKS} labels a strip by the annotations that touch it, and the
   *     others {@code none}. The source is the ending of an annotation file beside each recording,
   *     or {@code edf} for EDF+ annotations inside or beside it. {@code atr:V} gives the label
   *     {@code V}; {@code atr:V,E} gives {@code V+E} for either mark; {@code atr:V|A} gives each
   *     class that occurs; {@code atr:AFIB} names a rhythm; {@code edf:*} gives the stage that
   *     covers most of a strip. The rules of {@link #subjectFrom} give all strips of a recording
   *     one label.
   */
  public Windows labelFrom(String rule) {
    StripCutter c = cutting;
    return new Windows(
        new StripCutter(c.seconds(), c.step(), rule, c.subjectRule(), c.classes(), c.options()));
  }

  /**
   * A copy that takes the subject from each recording's place, header or name.
   *
   * @param rule {@code folder}, {@code folder:2} for the one above, {@code hea:KEY} for a WFDB
   *     header's comment {@code KEY: value}, or {@code name:REGEX} for part of the file's name
   */
  public Windows subjectFrom(String rule) {
    StripCutter c = cutting;
    return new Windows(
        new StripCutter(c.seconds(), c.step(), c.labelRule(), rule, c.classes(), c.options()));
  }

  /** A copy that keeps and merges classes, by a rule of {@link Datasets#withClasses}. */
  public Windows classes(String rule) {
    StripCutter c = cutting;
    return new Windows(
        new StripCutter(c.seconds(), c.step(), c.labelRule(), c.subjectRule(), rule, c.options()));
  }

  /** A copy that opens recordings with these options. */
  public Windows readWith(ReadOptions options) {
    StripCutter c = cutting;
    return new Windows(
        new StripCutter(
            c.seconds(), c.step(), c.labelRule(), c.subjectRule(), c.classes(), options));
  }

  /**
   * Writes the manifest, with paths relative to it, and returns its strips, one bag each.
   *
   * @param recordings files, or folders to search for them
   * @throws BadInputException if a recording or its annotations cannot be read, or no strip fits
   */
  public Dataset write(List<Path> recordings, Path manifest) {
    return cutting.write(recordings, manifest).strips();
  }
}
