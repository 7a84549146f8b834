package org.biomil.data.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;

/**
 * A motor unit around a needle, and the signal that it adds. Each fibre carries a current tripole
 * from its end plate to both tendons through an anisotropic medium, which gives a near fibre a
 * sharp spike and the whole unit its slow first and last phases.
 */
final class NeedleUnit {
  /** The rate at which signals are made, in Hz. */
  static final int RATE = 40_000;

  private static final int SAMPLES = 1200;
  private static final double MS = RATE / 1000.0;
  private static final double[] CURRENTS = {1, -1.3, 0.3};
  private static final double[] LAGS_MM = {0, 2.7, 11.7};
  private static final double ANISOTROPY = 5;
  private static final double MICROVOLT_MM = 110;

  /** Fibres nearer than this, in mm, each have their own jitter. */
  private static final double NEAR = 1.2;

  private final MotorUnit kind;
  private final double[] far = new double[SAMPLES];
  private final List<double[]> near = new ArrayList<>();
  private final double[] potential;

  /** A unit whose closest fibre is {@code nearest} mm from the needle. */
  NeedleUnit(MotorUnit kind, double nearest, int fibres, Random random) {
    this.kind = kind;
    double needle = 12 + 14 * random.nextDouble();
    double tendon = 45 + 15 * random.nextDouble();
    for (int f = 0; f < fibres; f++) {
      double distance = nearest + (f == 0 ? 0 : 2.2 * Math.sqrt(random.nextDouble()));
      double size = kind.fibreSize() * Math.exp(0.12 * random.nextGaussian());
      double[] wave = distance < NEAR ? new double[SAMPLES] : far;
      double delay = 4 + 1.3 * kind.scatter() * random.nextGaussian();
      addFibre(wave, distance, size, delay, needle, tendon);
      if (distance < NEAR) {
        near.add(wave);
      }
    }
    potential = far.clone();
    near.forEach(wave -> Arrays.setAll(potential, t -> potential[t] + wave[t]));
  }

  private static void addFibre(
      double[] wave, double distance, double size, double delay, double needle, double tendon) {
    double velocity = 4 * Math.sqrt(size);
    double across = ANISOTROPY * distance * distance;
    for (int t = 0; t < SAMPLES; t++) {
      double front = velocity * (t / MS - delay);
      for (int pole = 0;
          pole < CURRENTS.length && front > 0 && front < tendon + LAGS_MM[2];
          pole++) {
        double z = Math.max(0, Math.min(tendon, front - LAGS_MM[pole]));
        double toward = 1 / Math.sqrt(across + (needle - z) * (needle - z));
        double away = 1 / Math.sqrt(across + (needle + z) * (needle + z));
        wave[t] += MICROVOLT_MM * size * size * CURRENTS[pole] * (toward + away);
      }
    }
  }

  /** From peak to peak, in microvolts. */
  double amplitude() {
    DoubleSummaryStatistics all = Arrays.stream(potential).summaryStatistics();
    return all.getMax() - all.getMin();
  }

  /**
   * Adds the unit's train to {@code signal}. Its rate follows a slow swell of effort, its size
   * drifts as the needle moves, and one unit in five is recruited late.
   *
   * @return the times, in seconds, of the steepest point of each potential
   */
  double[] fire(double[] signal, double effortPhase, Random random) {
    double seconds = signal.length / (double) RATE;
    double drift = 0.3 * (random.nextDouble() - 0.5);
    double time = random.nextDouble() * (random.nextInt(5) == 0 ? 0.4 * seconds : 0.1);
    int steepest = steepest();
    DoubleStream.Builder times = DoubleStream.builder();
    while (time * RATE + SAMPLES + 1 < signal.length) {
      double gain = 1 + drift * (time / seconds - 0.5) + 0.03 * random.nextGaussian();
      add(signal, far, time * RATE, gain);
      for (double[] fibre : near) {
        add(signal, fibre, time * RATE + MS * kind.jitter() * random.nextGaussian(), gain);
      }
      times.add(time + steepest / (double) RATE);
      double effort = 1 + 0.1 * Math.sin(effortPhase + 1.3 * time);
      time +=
          kind.interval() / 1000 / effort * Math.exp(kind.irregularity() * random.nextGaussian());
    }
    return times.build().toArray();
  }

  private int steepest() {
    int best = 1;
    for (int t = 1; t < SAMPLES; t++) {
      double slope = Math.abs(potential[t] - potential[t - 1]);
      best = slope > Math.abs(potential[best] - potential[best - 1]) ? t : best;
    }
    return best;
  }

  private static void add(double[] signal, double[] wave, double at, double gain) {
    int whole = (int) Math.floor(at);
    double share = at - whole;
    int end = Math.min(SAMPLES, signal.length - whole);
    for (int t = Math.max(1, -whole); t < end; t++) {
      signal[whole + t] += gain * ((1 - share) * wave[t] + share * wave[t - 1]);
    }
  }
}
