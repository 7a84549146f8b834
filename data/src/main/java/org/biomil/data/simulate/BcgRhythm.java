package org.biomil.data.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/** Beat times with slow drift, sinus arrhythmia, premature beats and, in some, fibrillation. */
final class BcgRhythm {
  private static final double FIBRILLATING = 0.1;

  private BcgRhythm() {}

  /**
   * One contraction.
   *
   * @param time seconds to the J wave of a bed, or to the R wave
   * @param force 1 for a usual beat
   */
  record Beat(double time, double force, boolean ectopic) {}

  /**
   * Draws a subject's rhythm, at a resting rate of up to {@code fastest} a minute; {@code breath}
   * maps time to the breathing phase in radians.
   */
  static List<Beat> draw(
      Random random, int age, double fastest, double seconds, DoubleUnaryOperator breath) {
    double resting = 60 / random.nextDouble(48, fastest);
    double sinus = random.nextDouble(0.03, 0.09) * Math.exp(-(age - 20) / 40.0);
    double ectopy = random.nextBoolean() ? random.nextDouble(0.005, 0.05) : 0;
    double scatter = random.nextDouble() < FIBRILLATING ? 0.18 : 0.015;
    List<Beat> beats = new ArrayList<>();
    double drift = 0;
    double time = random.nextDouble(0.3, 1);
    while (time < seconds) {
      drift = 0.985 * drift + 0.01 * random.nextGaussian();
      double swing = sinus * Math.sin(breath.applyAsDouble(time)) + scatter * random.nextGaussian();
      double interval = Math.max(0.36, resting * Math.exp(drift + swing));
      if (random.nextDouble() < ectopy) {
        double early = Math.max(0.36, interval * random.nextDouble(0.6, 0.78));
        beats.add(new Beat(time + early, random.nextDouble(0.6, 1), true));
        time += interval;
      }
      time += interval;
      // A longer filling time gives a stronger beat.
      beats.add(new Beat(time, Math.exp(0.6 * swing + 0.1 * random.nextGaussian()), false));
    }
    return beats.stream().filter(beat -> beat.time() < seconds).toList();
  }
}
