package org.biomil.data.simulate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.Span;
import org.biomil.data.internal.bags.ManifestRow;
import org.biomil.data.internal.table.CsvWriter;
import org.biomil.data.internal.wfdb.WfdbWriter;

/**
 * Simulates sleepers on a bed sensor of four channels, which differ in gain, delay and polarity.
 * Each subject has a beat shape of their own, breathing, heart-rate variability, twitches, movement
 * bursts and changes of posture; half have ectopic beats and one in ten an irregular rhythm. {@link
 * #onChest()} gives seismocardiograms instead. Immutable.
 *
 * <pre>{@code
 * BcgSimulator.defaults().subjects(2).seed(7).write(Path.of("bcg"));
 * }</pre>
 */
public final class BcgSimulator {
  private static final int MAX_SUBJECTS = 10_000;
  private static final double MAX_SECONDS = 86_400;
  private static final double MAX_CHEST_SECONDS = 3600;
  private static final double TRANSIT_SECONDS = 0.25;

  private final int subjects;
  private final double seconds;
  private final long seed;
  private final boolean pulseChannel;
  private final boolean chest;

  private BcgSimulator(
      int subjects, double seconds, long seed, boolean pulseChannel, boolean chest) {
    if (subjects < 1 || subjects > MAX_SUBJECTS) {
      throw new BadInputException("expected 1 to " + MAX_SUBJECTS + " subjects, found " + subjects);
    }
    if (!(seconds >= 30 && seconds <= MAX_SECONDS)) {
      throw new BadInputException("expected 30 to 86400 seconds, found " + seconds);
    }
    if (chest && seconds > MAX_CHEST_SECONDS) {
      throw new BadInputException("expected 30 to 3600 seconds on the chest, found " + seconds);
    }
    this.subjects = subjects;
    this.seconds = seconds;
    this.seed = seed;
    this.pulseChannel = pulseChannel;
    this.chest = chest;
  }

  /** Four subjects of 600 s, from seed 1. */
  public static BcgSimulator defaults() {
    return new BcgSimulator(4, 600, 1, false, false);
  }

  /** A copy with this many subjects, from 1 to 10,000. */
  public BcgSimulator subjects(int subjects) {
    return new BcgSimulator(subjects, seconds, seed, pulseChannel, chest);
  }

  /**
   * A copy with recordings of this many seconds, from 30 s to a day, or to an hour on the chest.
   */
  public BcgSimulator seconds(double seconds) {
    return new BcgSimulator(subjects, seconds, seed, pulseChannel, chest);
  }

  /** A copy with this seed; the same seed gives the same files. */
  public BcgSimulator seed(long seed) {
    return new BcgSimulator(subjects, seconds, seed, pulseChannel, chest);
  }

  /** A copy that records the reference as a last channel, {@code pulse}, in place of beat files. */
  public BcgSimulator withPulseChannel() {
    return new BcgSimulator(subjects, seconds, seed, true, chest);
  }

  /**
   * A copy whose sensor is an accelerometer on the chest, with one or three axes and its own rate
   * for each subject. Subjects are clean, noisy and weak in turn: their beats have 10 to 20, 2 to
   * 10 and -5 to 2 dB over the noise. The reference is written as a channel {@code ecg}, unless a
   * pulse channel is asked for.
   */
  public BcgSimulator onChest() {
    return new BcgSimulator(subjects, seconds, seed, pulseChannel, true);
  }

  /** Subject {@code number}, counted from 1, in memory and without a reference channel. */
  public BcgSubject subject(int number) {
    return BcgSubject.draw(seed, number, seconds, chest);
  }

  /**
   * Writes, for each subject, a WFDB record such as {@code s01}, its reference times {@code
   * s01-beats.csv}, and manifests of its halves for a personal model, {@code s01-train.csv} and
   * {@code s01-test.csv}. Of whole recordings, {@code test.csv} lists the last quarter, {@code
   * train.csv} the others and {@code manifest.csv} all. A single subject is for training.
   */
  public void write(Path directory) {
    List<ManifestRow> rows = new ArrayList<>();
    for (int number = 1; number <= subjects; number++) {
      BcgSubject subject = subject(number);
      String name = subject.name();
      Path header = writeRecord(directory.resolve(name), subject);
      Path beats = pulseChannel || chest ? null : directory.resolve(name + "-beats.csv");
      if (beats != null) {
        CsvWriter.write(
            beats,
            List.of("time", "label"),
            csv ->
                subject
                    .reference()
                    .forEach(b -> csv.row(Math.rint(b.time() * 1e3) / 1e3, b.label())));
      }
      String who = "simulated-" + name;
      double end = subject.sensors().duration();
      rows.add(new ManifestRow(header, "", who, new Span(0, end), name, beats));
      ManifestRow.write(
          directory.resolve(name + "-train.csv"),
          List.of(new ManifestRow(header, "", who, new Span(0, end / 2), name, beats)));
      ManifestRow.write(
          directory.resolve(name + "-test.csv"),
          List.of(new ManifestRow(header, "", who, new Span(end / 2, end), name, beats)));
    }
    int training = Math.max(1, subjects - Math.max(1, subjects / 4));
    ManifestRow.write(directory.resolve("train.csv"), rows.subList(0, training));
    if (subjects > 1) {
      ManifestRow.write(directory.resolve("test.csv"), rows.subList(training, subjects));
    }
    ManifestRow.write(directory.resolve("manifest.csv"), rows);
  }

  private Path writeRecord(Path record, BcgSubject subject) {
    List<Channel> channels = new ArrayList<>(subject.sensors().channels());
    int length = (int) channels.get(0).samples();
    double rate = channels.get(0).rate();
    List<double[]> samples = new ArrayList<>();
    for (int c = 0; c < channels.size(); c++) {
      samples.add(subject.sensors().read(c, 0, length));
    }
    if (pulseChannel) {
      channels.add(new Channel("pulse", "", rate, length));
      samples.add(pulse(subject.reference(), rate, length, chest ? TRANSIT_SECONDS : 0));
    } else if (chest) {
      channels.add(new Channel("ecg", "mV", rate, length));
      samples.add(ecg(subject, rate, length));
    }
    return WfdbWriter.write(
        record,
        channels,
        samples.toArray(double[][]::new),
        List.of("simulated by biomil, seed " + seed));
  }

  private double[] ecg(BcgSubject subject, double rate, int length) {
    SplittableRandom random = new SplittableRandom(seed + subject.name().hashCode());
    List<EcgWave> normal = EcgShapes.narrow(random, 0.26);
    List<EcgWave> ectopic = EcgShapes.ventricular(random, 0.26);
    double[] lead = new double[length];
    Arrays.setAll(lead, i -> 0.1 * Math.sin(1.3 * i / rate) + 0.015 * random.nextGaussian());
    for (Annotation beat : subject.reference()) {
      (beat.label().equals("V") ? ectopic : normal)
          .forEach(wave -> wave.addTo(lead, rate, beat.time(), 1));
    }
    return lead;
  }

  /**
   * A finger pulse with a dicrotic wave, whose upstroke is steepest {@code delay} seconds after
   * each reference time.
   */
  private static double[] pulse(List<Annotation> beats, double rate, int length, double delay) {
    double[] wave = new double[length];
    for (Annotation beat : beats) {
      int end = Math.min(length, (int) ((beat.time() + delay + 0.8) * rate));
      for (int i = Math.max(0, end - (int) (1.1 * rate)); i < end; i++) {
        double t = i / rate - beat.time() - delay - 0.05;
        wave[i] += Math.exp(-0.5 * Math.pow(t / (t < 0 ? 0.05 : 0.14), 2));
        wave[i] += 0.25 * Math.exp(-0.5 * Math.pow((t - 0.3) / 0.08, 2));
      }
    }
    return wave;
  }
}
