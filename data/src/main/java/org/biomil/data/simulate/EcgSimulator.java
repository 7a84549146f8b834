package org.biomil.data.simulate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.Span;
import org.biomil.data.internal.bags.ManifestRow;
import org.biomil.data.internal.labels.Labels;
import org.biomil.data.internal.wfdb.WfdbWriter;

/**
 * Simulates one ECG lead of patients with premature ventricular contractions (PVCs). Each beat is a
 * sum of bell curves, after McSharry et al., "A dynamical model for generating synthetic
 * electrocardiogram signals". Patients differ in heart rate, shape, amplitude and noise; some have
 * a bundle branch block, atrial fibrillation or premature atrial beats, and one in five has no PVC.
 * Immutable.
 *
 * <pre>{@code
 * EcgSimulator.defaults().subjects(12).seed(7).write(Path.of("ecg"));
 * }</pre>
 */
public final class EcgSimulator {
  private static final int STRIP_SECONDS = 10;
  private static final int MAX_SUBJECTS = 10_000;
  private static final int MAX_SAMPLES = 50_000_000;

  private final int subjects;
  private final double seconds;
  private final double rate;
  private final long seed;

  private EcgSimulator(int subjects, double seconds, double rate, long seed) {
    this.subjects = subjects;
    this.seconds = seconds;
    this.rate = rate;
    this.seed = seed;
  }

  /** 40 patients of 200 s at 360 Hz, from seed 1. */
  public static EcgSimulator defaults() {
    return new EcgSimulator(40, 200, 360, 1);
  }

  /** A copy with this many patients, from 2 to 10,000. */
  public EcgSimulator subjects(int subjects) {
    check("subjects", subjects, 1, MAX_SUBJECTS);
    return new EcgSimulator(subjects, seconds, rate, seed);
  }

  /** A copy with recordings of this many seconds, from 10 s to a day. */
  public EcgSimulator seconds(double seconds) {
    check("seconds", seconds, STRIP_SECONDS, 86_400);
    return new EcgSimulator(subjects, seconds, rate, seed);
  }

  /** A copy with this sampling rate, from 50 to 10,000 Hz. */
  public EcgSimulator rate(double rate) {
    check("Hz", rate, 50, 10_000);
    return new EcgSimulator(subjects, seconds, rate, seed);
  }

  /** A copy with this seed; the same seed gives the same files. */
  public EcgSimulator seed(long seed) {
    return new EcgSimulator(subjects, seconds, rate, seed);
  }

  /**
   * Writes a WFDB record with an {@code .atr} file for each patient, and three manifests of 10 s
   * strips labelled {@code V} or {@code none}: {@code test.csv} with the last quarter of the
   * patients, {@code train.csv} with the others and {@code manifest.csv} with all. A single patient
   * is for training.
   */
  public void write(Path directory) {
    check("samples in a recording", Math.rint(seconds * rate), 1, MAX_SAMPLES);
    SplittableRandom random = new SplittableRandom(seed);
    List<ManifestRow> strips = new ArrayList<>();
    for (int s = 0; s < subjects; s++) {
      EcgPatient patient = EcgPatient.draw(random.split(), s % 5 != 4, seconds, rate);
      String name = String.format(Locale.ROOT, "ecg%03d", s + 1);
      Path header =
          WfdbWriter.write(
              directory.resolve(name),
              List.of(new Channel("MLII", "mV", rate, patient.signal().length)),
              new double[][] {patient.signal()},
              List.of("simulated by biomil, seed " + seed));
      Path beats = directory.resolve(name + ".atr");
      WfdbWriter.writeAnnotations(beats, rate, patient.beats());
      for (int start = 0; start + STRIP_SECONDS <= seconds; start += STRIP_SECONDS) {
        Span span = new Span(start, start + STRIP_SECONDS);
        boolean ventricular =
            patient.beats().stream()
                .anyMatch(b -> span.contains(b.time()) && b.label().equals("V"));
        String label = ventricular ? "V" : Labels.NONE;
        strips.add(
            new ManifestRow(
                header, label, "simulated-" + seed + "-" + name, span, name + "-" + start, beats));
      }
    }
    int training = strips.size() / subjects * Math.max(1, subjects - Math.max(1, subjects / 4));
    ManifestRow.write(directory.resolve("train.csv"), strips.subList(0, training));
    if (subjects > 1) {
      ManifestRow.write(directory.resolve("test.csv"), strips.subList(training, strips.size()));
    }
    ManifestRow.write(directory.resolve("manifest.csv"), strips);
  }

  private static void check(String what, double value, int least, int most) {
    if (!(value >= least && value <= most)) {
      Object found = value == (long) value ? Long.toString((long) value) : Double.toString(value);
      throw new BadInputException(
          "expected " + least + " to " + most + " " + what + ", found " + found);
    }
  }
}
