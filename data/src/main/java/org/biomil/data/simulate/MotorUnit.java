package org.biomil.data.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * A motor unit as a needle sees it. Its potential is the sum of those of its fibres, each weaker
 * and wider with distance, and the features are measured on that waveform.
 *
 * @param fibres the expected number within reach of the needle
 * @param fibreSize relative to a healthy fibre
 * @param scatter the standard deviation of the fibres' arrival times, in ms
 * @param jitter that of one fibre's arrival from discharge to discharge, in ms
 * @param interval the mean time between discharges, in ms
 * @param irregularity the intervals' coefficient of variation
 */
record MotorUnit(
    double fibres,
    double fibreSize,
    double scatter,
    double jitter,
    double interval,
    double irregularity) {
  static final List<String> FEATURES =
      List.of(
          "turns",
          "amplitude",
          "area",
          "thickness",
          "size_index",
          "turn_width",
          "firing_rate_mcd",
          "jiggle");

  private static final double STEP_MS = 0.08;
  private static final int SAMPLES = 400;
  private static final double TURN_MICROVOLTS = 20;
  private static final double BASELINE_MICROVOLTS = 5;
  private static final int DISCHARGES = 30;

  /** The typical healthy unit of a random muscle. */
  static MotorUnit healthy(Random random) {
    return new MotorUnit(16, 1, 0.35, 0.02, 90, 0.15).vary(0.08, random);
  }

  /** This unit with each property scaled by a log-normal factor. */
  MotorUnit vary(double spread, Random random) {
    double[] f = new double[6];
    Arrays.setAll(f, i -> Math.exp(spread * random.nextGaussian()));
    return new MotorUnit(
        fibres * f[0],
        fibreSize * Math.sqrt(f[1]),
        scatter * f[2],
        jitter * f[3],
        interval * f[4],
        irregularity * f[5]);
  }

  /** This unit after losing and wasting fibres; {@code severity} runs from 0 to 1. */
  MotorUnit myopathic(double severity) {
    return new MotorUnit(
        fibres * (1 - 0.75 * severity),
        fibreSize * (1 - 0.25 * severity),
        scatter * (1 + 1.2 * severity),
        jitter * (1 + 0.5 * severity),
        interval,
        irregularity);
  }

  /** This unit after adopting the fibres of lost neighbours through immature nerve sprouts. */
  MotorUnit neurogenic(double severity) {
    return new MotorUnit(
        fibres * (1 + 3 * severity),
        fibreSize * (1 + 0.1 * severity),
        scatter * (1 + 1.2 * severity),
        jitter * (1 + 1.5 * severity),
        interval * (1 - 0.25 * severity),
        irregularity * (1 + 0.3 * severity));
  }

  /** The {@link #FEATURES} at a random needle position, in microvolts, ms and Hz. */
  double[] measure(Random random) {
    double[] wave = new double[SAMPLES];
    double[] next = new double[SAMPLES];
    for (int fibre = 0; fibre < Math.max(2, fibres); fibre++) {
      // The examiner moves the needle until one fibre is near.
      double millimetres =
          fibre == 0
              ? 0.2 + 0.25 * random.nextDouble()
              : 0.2 + 2.3 * Math.sqrt(random.nextDouble());
      double height =
          110 * Math.pow(fibreSize * Math.exp(0.12 * random.nextGaussian()), 2) / millimetres;
      double width = 0.1 + 0.75 * millimetres;
      double arrival = SAMPLES * STEP_MS / 2 + scatter * random.nextGaussian();
      addFibre(wave, arrival, width, height);
      addFibre(next, arrival + jitter * random.nextGaussian(), width, height);
    }
    double amplitude =
        Arrays.stream(wave).max().orElseThrow() - Arrays.stream(wave).min().orElseThrow();
    double area = STEP_MS * Arrays.stream(wave).map(Math::abs).sum();
    double duration =
        STEP_MS * Arrays.stream(wave).filter(v -> Math.abs(v) > BASELINE_MICROVOLTS).count();
    int turns = turns(wave, random);
    return new double[] {
      turns,
      amplitude,
      area,
      area / amplitude,
      2 * Math.log10(amplitude) + area / amplitude,
      duration / turns,
      rateChange(random),
      jiggle(wave, next, random)
    };
  }

  private static void addFibre(double[] wave, double arrival, double width, double height) {
    int last = Math.min(SAMPLES - 1, (int) ((arrival + 5 * width) / STEP_MS));
    for (int t = Math.max(0, (int) ((arrival - 5 * width) / STEP_MS)); t <= last; t++) {
      double u = (t * STEP_MS - arrival) / width;
      wave[t] -= height * u * Math.exp(-0.5 * u * u);
    }
  }

  private static int turns(double[] wave, Random random) {
    int turns = 0;
    double direction = 1;
    double extreme = 0;
    for (double clean : wave) {
      double value = clean + 3.5 * random.nextGaussian();
      if (direction * (value - extreme) > 0) {
        extreme = value;
      } else if (direction * (extreme - value) > TURN_MICROVOLTS) {
        turns++;
        direction = -direction;
        extreme = value;
      }
    }
    return Math.max(1, turns);
  }

  /** The mean consecutive difference of the firing rate. */
  private double rateChange(Random random) {
    double sum = 0;
    double rate = 1000 / interval;
    for (int i = 0; i < DISCHARGES; i++) {
      double following = 1000 / (interval * Math.exp(irregularity * random.nextGaussian()));
      sum += Math.abs(following - rate);
      rate = following;
    }
    return sum / DISCHARGES;
  }

  /** The change of the second derivative between two discharges, relative to its size. */
  private static double jiggle(double[] wave, double[] next, Random random) {
    double change = 0;
    double size = 0;
    for (int t = 1; t < SAMPLES - 1; t++) {
      double bend = wave[t - 1] - 2 * wave[t] + wave[t + 1];
      change +=
          Math.abs(next[t - 1] - 2 * next[t] + next[t + 1] - bend + 0.05 * random.nextGaussian());
      size += Math.abs(bend);
    }
    return change / size;
  }
}
