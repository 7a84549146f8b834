package org.biomil.data.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.biomil.data.Recording;
import org.biomil.data.Span;
import org.biomil.data.internal.dsp.ZeroPhaseFilter;
import org.biomil.data.simulate.BcgRhythm.Beat;

/** An accelerometer on the chest: what it makes of beats, breathing, gravity and disturbances. */
final class ScgChest {
  private static final double[] RATES = {50, 100, 100, 128, 200, 256, 500, 800, 1000};

  /** The bounds of the heartbeats' power over the noise's, in dB: clean, noisy and weak. */
  private static final double[][] DECIBELS = {{10, 20}, {2, 10}, {-5, 2}};

  private static final double SECONDS_BETWEEN_MOVEMENTS = 120;

  private final Random random;
  private final double rate;
  private final int samples;
  private final double noise;
  private final double pitch;
  private final double closing;
  private final double variation;
  private final List<Span> movements = new ArrayList<>();
  private final List<Span> knocks = new ArrayList<>();

  /** The chest of subject {@code number}; subjects are clean, noisy and weak in turn. */
  ScgChest(Random random, int number, double seconds) {
    this.random = random;
    rate = RATES[random.nextInt(RATES.length)];
    samples = (int) Math.round(seconds * rate);
    double[] range = DECIBELS[Math.floorMod(number - 1, DECIBELS.length)];
    noise = Math.pow(10, -random.nextDouble(range[0], range[1]) / 20);
    pitch = random.nextDouble(0.65, 1.35);
    closing = 0.25 * Math.pow(6, random.nextDouble());
    variation = 0.2 * Math.pow(7, random.nextDouble());
    for (double t = pause(SECONDS_BETWEEN_MOVEMENTS);
        t < seconds;
        t += 5 + pause(SECONDS_BETWEEN_MOVEMENTS)) {
      movements.add(new Span(t, t + random.nextDouble(1, 4)));
    }
    double calm = random.nextDouble(6, 40);
    for (double t = pause(calm); t < seconds; t += pause(calm)) {
      knocks.add(new Span(t, t + random.nextDouble(0.05, 0.4)));
    }
  }

  private double pause(double usual) {
    return usual * random.nextExponential();
  }

  List<Span> movements() {
    return List.copyOf(movements);
  }

  /** The axis {@code z}, into the chest, and for most subjects {@code x} and {@code y}, in g. */
  Recording record(List<Beat> beats, DoubleUnaryOperator breath) {
    List<String> names = random.nextDouble() < 0.4 ? List.of("z") : List.of("x", "y", "z");
    double[] systoles = systoles(beats, breath);
    double size = 0.003 * Math.exp(0.5 * random.nextGaussian());
    double step = random.nextBoolean() ? size * noise * random.nextDouble(0.3, 1.5) : 1e-6;
    double[][] axes = new double[names.size()][];
    for (int a = 0; a < axes.length; a++) {
      boolean inward = a == axes.length - 1;
      double[] x = heartbeats(beats, systoles, breath);
      scale(x, inward ? 1 : random.nextDouble(0.1, 0.8));
      disturb(x, breath);
      double gravity = inward ? random.nextDouble(0.8, 1) : random.nextDouble(-0.4, 0.4);
      Arrays.setAll(x, i -> step * Math.rint((gravity + size * x[i]) / step));
      axes[a] = x;
    }
    return Recording.of(names, rate, axes);
  }

  /** Systole shortens by about 2 ms for each beat per minute, and a little with each breath. */
  private double[] systoles(List<Beat> beats, DoubleUnaryOperator breath) {
    double own = random.nextDouble(0.49, 0.56);
    double[] systoles = new double[beats.size()];
    for (int b = 0; b < systoles.length; b++) {
      int last = Math.max(1, b);
      int first = Math.max(0, last - 4);
      double perMinute = 60 * (last - first) / (beats.get(last).time() - beats.get(first).time());
      systoles[b] =
          Math.max(0.2, own - 0.002 * perMinute)
              + 0.006 * Math.sin(breath.applyAsDouble(beats.get(b).time()))
              + 0.003 * random.nextGaussian();
    }
    return systoles;
  }

  /** Breathing changes the size of the beats, and moves their shape between two extremes. */
  private double[] heartbeats(List<Beat> beats, double[] systoles, DoubleUnaryOperator breath) {
    double[] signal = new double[samples];
    ScgShape exhaled = ScgShape.draw(random, pitch, closing);
    ScgShape inhaled = exhaled.varied(random, 0.4 + variation);
    ScgShape ectopic = exhaled.varied(random, 2);
    double depth = random.nextDouble(0.1, 0.4);
    for (int b = 0; b < systoles.length; b++) {
      Beat beat = beats.get(b);
      double lungs = Math.sin(breath.applyAsDouble(beat.time()));
      double gain = beat.force() * (1 - depth * lungs);
      double time = beat.time() + 0.004 * lungs + 0.002 * random.nextGaussian();
      if (beat.ectopic()) {
        ectopic.varied(random, variation).addTo(signal, rate, time + 0.03, 0.28, gain);
      } else {
        boolean in = lungs + 0.3 * random.nextGaussian() > 0;
        (in ? inhaled : exhaled)
            .varied(random, variation)
            .addTo(signal, rate, time, systoles[b], gain);
      }
    }
    return signal;
  }

  /** Adds all that is no heartbeat to {@code x}, whose beats have a power of about 1 on axis z. */
  private void disturb(double[] x, DoubleUnaryOperator breath) {
    double[] shares = random.doubles(3).map(u -> u * u).toArray();
    double total = Arrays.stream(shares).sum();
    double[] hiss = noise(0, 0);
    double[] tremor = noise(random.nextDouble(4, 8), random.nextDouble(10, 14));
    double[] muscle = noise(random.nextDouble(10, 20), random.nextDouble(40, 90));
    double[] sway = noise(0.2, 3);
    double[] struggle = noise(0.5, random.nextDouble(6, 24));
    // The hiss is white, so only part of it falls within the 40 Hz of the beats.
    double white = Math.sqrt(shares[0] / total * Math.max(1, rate / 80));
    double tilt = random.nextDouble(1, 10);
    double swaying = random.nextDouble(0.2, 2);
    double restless = random.nextDouble(0, 2 * Math.PI);
    double hum = random.nextDouble() < 0.25 ? random.nextDouble(0.3, 1) : 0;
    double humPace = 2 * Math.PI * random.nextDouble(20, 60);
    for (int i = 0; i < samples; i++) {
      double t = i / rate;
      double body =
          Math.sqrt(shares[1] / total) * tremor[i] + Math.sqrt(shares[2] / total) * muscle[i];
      x[i] += noise * (white * hiss[i] + body * (1 + 0.4 * Math.sin(t / 2.3 + restless)));
      x[i] += noise * (swaying * sway[i] + hum * Math.sin(humPace * t));
      x[i] += tilt * Math.sin(breath.applyAsDouble(t) + restless);
    }
    knocks.forEach(span -> swell(x, span, struggle, random.nextDouble(1, 8)));
    movements.forEach(span -> swell(x, span, struggle, random.nextDouble(3, 30)));
  }

  private void swell(double[] x, Span span, double[] noise, double size) {
    for (int i = (int) (span.start() * rate); i < Math.min(samples, span.end() * rate); i++) {
      x[i] += size * Math.sin(Math.PI * (i / rate - span.start()) / span.duration()) * noise[i];
    }
  }

  /** Gaussian noise of unit power between two frequencies; 0 stands for no edge. */
  private double[] noise(double low, double high) {
    double[] white = new double[samples];
    Arrays.setAll(white, i -> random.nextGaussian());
    double[] x = ZeroPhaseFilter.butterworth(1, rate, low, high).apply(white);
    scale(x, 1);
    return x;
  }

  private static void scale(double[] x, double rms) {
    double factor = rms / Math.sqrt(Arrays.stream(x).map(v -> v * v).average().orElse(1));
    Arrays.setAll(x, i -> factor * x[i]);
  }
}
