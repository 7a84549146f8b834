package org.biomil.data.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.biomil.data.Span;
import org.biomil.data.internal.dsp.ZeroPhaseFilter;
import org.biomil.data.simulate.BcgRhythm.Beat;

/** Four transducers under a mattress: what each makes of beats, breathing and movement. */
final class BcgBed {
  static final int CHANNELS = 4;
  static final double RATE = 100;
  private static final double SECONDS_BETWEEN_MOVEMENTS = 170;
  private static final double TURNS_PER_MOVEMENT = 0.5;

  private final Random random;
  private final List<Span> movements = new ArrayList<>();
  private final List<Double> turns = new ArrayList<>();
  private final List<Double> positions = new ArrayList<>();
  private final List<Double> twitches = new ArrayList<>();
  private final BcgShape shape;
  private final double noise;
  private final int samples;

  BcgBed(Random random, double seconds) {
    this.random = random;
    samples = (int) Math.round(seconds * RATE);
    shape = BcgShape.draw(random);
    noise = random.nextDouble(0.08, 0.2);
    positions.add(random.nextDouble(0.5, 2.5));
    for (double t = pause(); t < seconds; t += pause()) {
      Span burst = new Span(t, t + random.nextDouble(1.5, 6));
      movements.add(burst);
      if (random.nextDouble() < TURNS_PER_MOVEMENT) {
        turns.add(t + burst.duration() / 2);
        positions.add(random.nextDouble(0, 3));
      }
    }
    double calm = random.nextDouble(6, 30);
    for (double t = calm * random.nextExponential();
        t < seconds;
        t += calm * random.nextExponential()) {
      twitches.add(t);
    }
  }

  private double pause() {
    return 10 + (SECONDS_BETWEEN_MOVEMENTS - 10) * random.nextExponential();
  }

  List<Span> movements() {
    return List.copyOf(movements);
  }

  /** The signal of transducer {@code index}, in units of a strong J wave. */
  double[] channel(int index, List<Beat> beats, DoubleUnaryOperator breath) {
    double[] signal = heartbeats(index, beats, breath);
    double depth = random.nextDouble(3, 10);
    double phase = random.nextDouble(0, 1);
    double[] tremor = noise(0.7, random.nextDouble(6, 12));
    double[] struggle = noise(0.3, 5);
    double restless = random.nextDouble(0, 2 * Math.PI);
    for (int i = 0; i < samples; i++) {
      double angle = breath.applyAsDouble(i / RATE) + phase;
      signal[i] +=
          depth * (Math.sin(angle) + 0.15 * Math.sin(2 * angle) + 0.04 * Math.cos(3 * angle));
      signal[i] += noise * tremor[i] * (1 + 0.3 * Math.sin(i / RATE / 7 + restless));
      signal[i] += 0.03 * random.nextGaussian();
    }
    twitches.forEach(time -> addTwitch(signal, time));
    for (Span burst : movements) {
      double size = random.nextDouble(3, 15);
      for (int i = (int) (burst.start() * RATE); i < Math.min(samples, burst.end() * RATE); i++) {
        double through = (i / RATE - burst.start()) / burst.duration();
        signal[i] += size * Math.sin(Math.PI * through) * struggle[i];
      }
    }
    return signal;
  }

  /** A jolt about as large and as short as a beat, such as a cough or a knock on the bed. */
  private void addTwitch(double[] signal, double time) {
    double size = 0.7 * random.nextGaussian();
    double pace = 2 * Math.PI * random.nextDouble(2, 8);
    double phase = random.nextDouble(0, Math.PI);
    for (int i = (int) Math.max(0, (time - 0.4) * RATE);
        i < Math.min(samples, (time + 0.4) * RATE);
        i++) {
      double t = i / RATE - time;
      signal[i] += size * Math.sin(pace * t + phase) * Math.exp(-0.5 * Math.pow(t / 0.1, 2));
    }
  }

  /** Each posture has its own gain, delay and shape, and may invert the channel. */
  private double[] heartbeats(int index, List<Beat> beats, DoubleUnaryOperator breath) {
    double[] signal = new double[samples];
    BcgShape own = shape.varied(random, 0.2);
    double sensitivity = random.nextDouble(0.7, 1.2) * (random.nextDouble() < 0.3 ? -1 : 1);
    double lag = random.nextDouble(-0.03, 0.03);
    int next = 0;
    for (int posture = 0; posture <= turns.size(); posture++) {
      BcgShape usual = own.varied(random, 0.2);
      BcgShape ectopic = usual.varied(random, 0.5);
      double distance = index - positions.get(posture);
      double gain = sensitivity / (1 + 0.4 * distance * distance);
      gain *= posture > 0 && random.nextDouble() < 0.15 ? -1 : 1;
      double delay = lag + 0.008 * random.nextGaussian();
      double until = posture < turns.size() ? turns.get(posture) : Double.POSITIVE_INFINITY;
      for (; next < beats.size() && beats.get(next).time() < until; next++) {
        Beat beat = beats.get(next);
        double force = beat.force() * (1 + 0.2 * Math.sin(breath.applyAsDouble(beat.time())));
        (beat.ectopic() ? ectopic : usual)
            .varied(random, 0.12)
            .addTo(signal, RATE, beat.time() + delay, gain * force);
      }
    }
    return signal;
  }

  /** Gaussian noise of about unit variance between two frequencies. */
  private double[] noise(double low, double high) {
    double scale = Math.sqrt(RATE / 2 / (0.83 * (high - low)));
    double[] white = new double[samples];
    for (int i = 0; i < samples; i++) {
      white[i] = scale * random.nextGaussian();
    }
    return ZeroPhaseFilter.butterworth(2, RATE, low, high).apply(white);
  }
}
