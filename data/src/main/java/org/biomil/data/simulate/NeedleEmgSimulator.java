package org.biomil.data.simulate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.Span;
import org.biomil.data.internal.bags.ManifestRow;
import org.biomil.data.internal.dsp.Resampler;
import org.biomil.data.internal.table.CsvWriter;
import org.biomil.data.internal.wfdb.WfdbWriter;

/**
 * Simulates raw needle EMG of normal, myopathic and neurogenic muscles, with known firings. A
 * recording lasts 10 s and has 3 to 8 near motor units, whose potentials overlap, jiggle and drift,
 * over 20 distant units, white noise, mains hum and a wandering baseline. Immutable.
 *
 * <pre>{@code
 * NeedleEmgSimulator.defaults().subjects(12).rate(10_000).write(Path.of("needle"));
 * }</pre>
 */
public final class NeedleEmgSimulator {
  private static final List<String> CLASSES = List.of("normal", "myopathic", "neurogenic");
  private static final int SECONDS = 10;
  private static final int SITES = 4;
  private static final int DISTANT_UNITS = 20;

  private final int subjects;
  private final double rate;
  private final double noise;
  private final long seed;

  private NeedleEmgSimulator(int subjects, double rate, double noise, long seed) {
    this.subjects = subjects;
    this.rate = rate;
    this.noise = noise;
    this.seed = seed;
  }

  /** 18 subjects with four recordings each, at 20 kHz with 8 microvolts of noise, from seed 1. */
  public static NeedleEmgSimulator defaults() {
    return new NeedleEmgSimulator(18, 20_000, 8, 1);
  }

  /** A copy with this many subjects, from 1 to 1,000, who have the three classes in turn. */
  public NeedleEmgSimulator subjects(int subjects) {
    check("subjects", subjects, 1, 1000);
    return new NeedleEmgSimulator(subjects, rate, noise, seed);
  }

  /** A copy with this sampling rate, from 2,000 to 100,000 Hz. The units stay the same. */
  public NeedleEmgSimulator rate(double hertz) {
    check("Hz", hertz, 2000, 100_000);
    return new NeedleEmgSimulator(subjects, hertz, noise, seed);
  }

  /**
   * A copy whose white noise has this deviation in microvolts, and whose hum up to thrice that
   * amplitude.
   */
  public NeedleEmgSimulator noise(double microvolts) {
    check("microvolts of noise", microvolts, 0, 1000);
    return new NeedleEmgSimulator(subjects, rate, microvolts, seed);
  }

  /** A copy with this seed; the same seed gives the same files. */
  public NeedleEmgSimulator seed(long seed) {
    return new NeedleEmgSimulator(subjects, rate, noise, seed);
  }

  /**
   * Writes WFDB records and three manifests: {@code test.csv} with the last third of the subjects,
   * {@code train.csv} with the others and {@code manifest.csv} with all. {@code firings.csv} has
   * the truth: {@code id}, {@code unit}, {@code label}, {@code amplitude} and {@code time} of each
   * firing of a near unit. A single subject is for training.
   */
  public void write(Path directory) {
    SplittableRandom seeds = new SplittableRandom(seed);
    List<ManifestRow> rows = new ArrayList<>();
    CsvWriter.write(
        directory.resolve("firings.csv"),
        List.of("id", "unit", "label", "amplitude", "time"),
        truth -> {
          for (int s = 0; s < subjects; s++) {
            Muscle muscle = Muscle.of(s, new Random(seeds.nextLong()));
            for (int site = 1; site <= SITES; site++) {
              String id = muscle.name + "-" + site;
              double[] signal = record(muscle, id, truth, new Random(seeds.nextLong()));
              Path header =
                  WfdbWriter.write(
                      directory.resolve(id),
                      List.of(new Channel("EMG", "uV", rate, signal.length)),
                      new double[][] {signal},
                      List.of("simulated by biomil, seed " + seed));
              String subject = "simulated-" + seed + "-" + muscle.name;
              Span span = new Span(0, signal.length / rate);
              rows.add(new ManifestRow(header, muscle.label, subject, span, id, null));
            }
          }
        });
    int training = SITES * Math.max(1, subjects - Math.max(1, subjects / 3));
    ManifestRow.write(directory.resolve("train.csv"), rows.subList(0, training));
    if (subjects > 1) {
      ManifestRow.write(directory.resolve("test.csv"), rows.subList(training, rows.size()));
    }
    ManifestRow.write(directory.resolve("manifest.csv"), rows);
  }

  private record Muscle(String name, String label, MotorUnit typical, double involvement) {
    static Muscle of(int index, Random random) {
      int disorder = index % CLASSES.size();
      return new Muscle(
          String.format(Locale.ROOT, "needle%03d", index + 1),
          CLASSES.get(disorder),
          MotorUnit.healthy(random),
          disorder == 0 ? 0 : 0.5 + 0.4 * random.nextDouble());
    }

    MotorUnit unit(boolean affected, Random random) {
      MotorUnit unit = typical.vary(0.22, random);
      double severity = 0.4 + 0.6 * random.nextDouble();
      if (!affected) {
        return unit;
      }
      return label.equals("myopathic") ? unit.myopathic(severity) : unit.neurogenic(severity);
    }
  }

  private double[] record(Muscle muscle, String id, CsvWriter truth, Random random) {
    double[] signal = new double[SECONDS * NeedleUnit.RATE];
    double effort = 2 * Math.PI * random.nextDouble();
    int near = 3 + random.nextInt(6);
    for (int u = 1; u <= near; u++) {
      boolean affected = random.nextDouble() < muscle.involvement;
      MotorUnit kind = muscle.unit(affected, random);
      double nearest = 0.1 * Math.pow(7, random.nextDouble());
      NeedleUnit unit = new NeedleUnit(kind, nearest, (int) Math.max(2, kind.fibres()), random);
      long amplitude = Math.round(unit.amplitude());
      for (double time : unit.fire(signal, effort, random)) {
        truth.row(
            id, u, affected ? muscle.label : "normal", amplitude, Math.rint(1e5 * time) / 1e5);
      }
    }
    for (int u = 0; u < DISTANT_UNITS; u++) {
      double nearest = 1.2 + 1.5 * random.nextDouble();
      new NeedleUnit(muscle.unit(false, random), nearest, 10, random).fire(signal, effort, random);
    }
    return amplified(new Resampler(NeedleUnit.RATE, rate).apply(signal), random);
  }

  private double[] amplified(double[] signal, Random random) {
    double mains = 2 * Math.PI * ((random.nextBoolean() ? 50 : 60) + 0.05 * random.nextGaussian());
    double hum = 3 * noise * random.nextDouble();
    double sway = 2 * Math.PI * (0.3 + random.nextDouble());
    SplittableRandom hiss = new SplittableRandom(random.nextLong());
    for (int i = 0; i < signal.length; i++) {
      double t = i / rate;
      signal[i] += hum * (Math.sin(mains * t) + 0.3 * Math.sin(3 * mains * t));
      signal[i] += 40 * Math.sin(sway * t) + noise * hiss.nextGaussian();
    }
    return signal;
  }

  private static void check(String what, double value, int least, int most) {
    if (!(value >= least && value <= most)) {
      throw new BadInputException(
          "expected %s to %s %s, found %s"
              .formatted(least, most, what, Double.toString(value).replaceAll("\\.0$", "")));
    }
  }
}
