package org.biomil.data.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.biomil.data.Annotation;
import org.biomil.data.Bag;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.data.simulate.BcgRhythm.Beat;

/**
 * A simulated person on a bed sensor or under a chest accelerometer. Age lowers heart-rate
 * variability and weight raises a bed's amplitude; height has no effect.
 *
 * @param age years
 * @param weight kilograms
 * @param height centimetres
 * @param sensors channels {@code bcg1} to {@code bcg4} at 100 Hz, of differing gain, delay and
 *     polarity; on the chest, {@code z} or {@code x}, {@code y} and {@code z} at 50 to 1000 Hz
 * @param reference the beats as a finger sensor would time them: late and jittered; on the chest,
 *     the R waves. Label {@code V} marks an ectopic beat and {@code N} any other
 * @param movements the bursts of movement; in bed, about half of them end in a new posture
 */
public record BcgSubject(
    String name,
    int age,
    double weight,
    double height,
    Recording sensors,
    List<Annotation> reference,
    List<Span> movements) {

  private static final double JITTER_SECONDS = 0.012;

  /** Subject {@code number} of the population that {@code seed} stands for. */
  static BcgSubject draw(long seed, int number, double seconds, boolean onChest) {
    Random random = new Random(new SplittableRandom(seed * 1_000_003 + number).nextLong());
    int age = random.nextInt(18, 50);
    double height = random.nextDouble(156, 190);
    double weight = random.nextDouble(18.5, 33) * height * height / 1e4;
    double pace = 2 * Math.PI * random.nextDouble(0.17, 0.33);
    double wander = random.nextDouble(9, 16);
    DoubleUnaryOperator breath = t -> pace * t + 2 * Math.sin(t / wander) + 0.4 * Math.sin(t / 3.1);
    List<Beat> beats = BcgRhythm.draw(random, age, onChest ? 115 : 98, seconds, breath);
    String name = (number < 10 ? "s0" : "s") + number;
    if (onChest) {
      ScgChest chest = new ScgChest(random, number, seconds);
      List<Annotation> waves = beats.stream().map(beat -> mark(beat, beat.time())).toList();
      return new BcgSubject(
          name, age, weight, height, chest.record(beats, breath), waves, chest.movements());
    }
    BcgBed bed = new BcgBed(random, seconds);
    double amplitude = weight / 75 * Math.exp(0.7 * random.nextGaussian());
    double[][] signals = new double[BcgBed.CHANNELS][];
    for (int c = 0; c < signals.length; c++) {
      signals[c] = bed.channel(c, beats, breath);
      for (int i = 0; i < signals[c].length; i++) {
        signals[c][i] *= amplitude;
      }
    }
    Recording sensors = Recording.of(List.of("bcg1", "bcg2", "bcg3", "bcg4"), BcgBed.RATE, signals);
    return new BcgSubject(
        name, age, weight, height, sensors, reference(beats, seconds, random), bed.movements());
  }

  /** The stretch from {@code start} to {@code end} seconds, with its reference beats. */
  public Bag bag(double start, double end) {
    return Bag.of(name, new Segment(sensors, start, end))
        .withSubject(name)
        .withBeats(() -> reference);
  }

  private static List<Annotation> reference(List<Beat> beats, double seconds, Random random) {
    double delay = random.nextDouble(0.04, 0.2);
    List<Annotation> times = new ArrayList<>();
    for (Beat beat : beats) {
      double time = beat.time() + delay + JITTER_SECONDS * random.nextGaussian();
      if (time < seconds) {
        times.add(mark(beat, time));
      }
    }
    return List.copyOf(times);
  }

  private static Annotation mark(Beat beat, double time) {
    return new Annotation(time, 0, beat.ectopic() ? "V" : "N");
  }
}
