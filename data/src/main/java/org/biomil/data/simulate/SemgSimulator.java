package org.biomil.data.simulate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.Span;
import org.biomil.data.internal.bags.ManifestRow;
import org.biomil.data.internal.wfdb.WfdbWriter;

/**
 * Simulates surface EMG of a tremor: strips of 2,048 samples at 1 kHz, in which bursts of muscle
 * noise recur with a wavelength of 150 to 250 samples. The label is the centre of the wavelength's
 * class: 160, 180, 200, 220 or 240. Subjects differ in gain, spectrum, burst width, resting tone
 * and mains hum, none of which tells the wavelength. Immutable.
 *
 * <pre>{@code
 * SemgSimulator.defaults().distribution(Distribution.SKEWED).seed(7).write(Path.of("semg"));
 * }</pre>
 */
public final class SemgSimulator {
  private static final int STRIP_SAMPLES = 2048;
  private static final int SHORTEST = 150;
  private static final int RANGE = 100;
  private static final int CLASS_WIDTH = 20;
  private static final int MAX_COUNT = 2000;

  /** How the wavelengths are distributed. */
  public enum Distribution {
    /** Evenly. */
    UNIFORM,
    /** Exponentially falling: the last class has a seventh of the first one's strips. */
    SKEWED,
    /** An equal mixture of normal distributions at 175 and 225, each with a deviation of 12. */
    TWO_PEAKED;

    private double draw(SplittableRandom random) {
      double share;
      do {
        share =
            switch (this) {
              case UNIFORM -> random.nextDouble();
              case SKEWED -> 0.4 * random.nextExponential();
              case TWO_PEAKED -> random.nextGaussian(random.nextBoolean() ? 0.25 : 0.75, 0.12);
            };
      } while (share < 0 || share >= 1);
      return SHORTEST + RANGE * share;
    }
  }

  private final int subjects;
  private final int strips;
  private final Distribution distribution;
  private final long seed;

  private SemgSimulator(int subjects, int strips, Distribution distribution, long seed) {
    this.subjects = subjects;
    this.strips = strips;
    this.distribution = distribution;
    this.seed = seed;
  }

  /** 80 subjects with 25 strips each and uniform wavelengths, from seed 1. */
  public static SemgSimulator defaults() {
    return new SemgSimulator(80, 25, Distribution.UNIFORM, 1);
  }

  /** A copy with this many subjects, from 2 to 2,000. */
  public SemgSimulator subjects(int subjects) {
    return new SemgSimulator(checked("subjects", subjects), strips, distribution, seed);
  }

  /** A copy with this many strips per subject, from 1 to 2,000. */
  public SemgSimulator strips(int strips) {
    return new SemgSimulator(subjects, checked("strips", strips), distribution, seed);
  }

  /** A copy with this distribution of wavelengths. */
  public SemgSimulator distribution(Distribution distribution) {
    return new SemgSimulator(subjects, strips, distribution, seed);
  }

  /** A copy with this seed; the same seed gives the same files. */
  public SemgSimulator seed(long seed) {
    return new SemgSimulator(subjects, strips, distribution, seed);
  }

  /**
   * Writes a WFDB record for each subject, with the strips end to end, and four manifests: {@code
   * test.csv} with the last quarter of the subjects, {@code train.csv} with the others, {@code
   * manifest.csv} with all, and {@code test-truth.csv}, whose labels are the exact wavelengths. A
   * single subject is for training.
   */
  public void write(Path directory) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Strip> all = new ArrayList<>();
    for (int s = 0; s < subjects; s++) {
      SemgSubject subject = new SemgSubject(random.split());
      String name = String.format(Locale.ROOT, "semg%03d", s + 1);
      double[] signal = new double[strips * STRIP_SAMPLES];
      for (int i = 0; i < strips; i++) {
        double wavelength = distribution.draw(random);
        System.arraycopy(
            subject.strip(STRIP_SAMPLES, wavelength), 0, signal, i * STRIP_SAMPLES, STRIP_SAMPLES);
        all.add(new Strip(directory.resolve(name + ".hea"), name, i, wavelength));
      }
      WfdbWriter.write(
          directory.resolve(name),
          List.of(new Channel("EMG", "mV", SemgSubject.RATE, signal.length)),
          new double[][] {signal},
          List.of("simulated by biomil, seed " + seed));
    }
    int training = strips * Math.max(1, subjects - Math.max(1, subjects / 4));
    List<Strip> test = all.subList(training, all.size());
    writeManifest(directory.resolve("train.csv"), all.subList(0, training), Strip::grade);
    if (subjects > 1) {
      writeManifest(directory.resolve("test.csv"), test, Strip::grade);
      writeManifest(directory.resolve("test-truth.csv"), test, Strip::wavelength);
    }
    writeManifest(directory.resolve("manifest.csv"), all, Strip::grade);
  }

  private static void writeManifest(Path file, List<Strip> strips, Function<Strip, Number> label) {
    ManifestRow.write(file, strips.stream().map(strip -> strip.row(label.apply(strip))).toList());
  }

  private static int checked(String what, int count) {
    if (count < 1 || count > MAX_COUNT) {
      throw new BadInputException("expected 1 to " + MAX_COUNT + " " + what + ", found " + count);
    }
    return count;
  }

  private record Strip(Path file, String record, int index, double wavelength) {
    ManifestRow row(Number label) {
      Span span =
          new Span(
              index * STRIP_SAMPLES / SemgSubject.RATE,
              (index + 1) * STRIP_SAMPLES / SemgSubject.RATE);
      return new ManifestRow(
          file, label.toString(), "simulated-" + record, span, record + "-" + (index + 1), null);
    }

    int grade() {
      int below = (int) (wavelength - SHORTEST) / CLASS_WIDTH;
      return SHORTEST + below * CLASS_WIDTH + CLASS_WIDTH / 2;
    }
  }
}
