package org.biomil.data.internal.emg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * Removes 50 or 60 Hz interference with all its harmonics, by subtracting the typical mains cycle.
 * A notch filter would ring after every potential and so lengthen it.
 */
final class MainsHum {
  private static final int PIECE = 3 * NeedleSignal.RATE;
  private static final int DECIMATION = 20;
  private static final int STEPS_PER_HZ = 50;
  private static final int PHASES = 200;
  private static final int FEWEST_CYCLES = 10;

  /** How many times the power at the mains frequency must exceed the median power near it. */
  private static final double PROMINENCE = 16;

  private MainsHum() {}

  /** Cleans {@code x} in place, a few seconds at a time, as the frequency wanders. */
  static void remove(double[] x, boolean[] live) {
    int pieces = Math.max(1, x.length / PIECE);
    for (int p = 0; p < pieces; p++) {
      int from = (int) ((long) x.length * p / pieces);
      int to = (int) ((long) x.length * (p + 1) / pieces);
      double frequency = frequency(decimated(x, from, to));
      if (frequency > 0) {
        subtractCycle(x, live, from, to, frequency / NeedleSignal.RATE);
      }
    }
  }

  private static double[] decimated(double[] x, int from, int to) {
    double[] sums = new double[(to - from) / DECIMATION];
    for (int i = 0; i < sums.length * DECIMATION; i++) {
      sums[i / DECIMATION] += x[from + i];
    }
    // Clipping keeps large potentials from hiding the line.
    double[] sizes = Arrays.stream(sums).map(Math::abs).toArray();
    double limit = 2 * SignalMath.quantile(sizes, 0, sizes.length, 0.8);
    Arrays.setAll(sums, i -> Math.max(-limit, Math.min(limit, sums[i])));
    return sums;
  }

  /** The frequency of a line within 1 Hz of 50 or 60 Hz; 0 if there is none. */
  private static double frequency(double[] x) {
    double[] around = new double[60];
    Arrays.setAll(around, i -> power(x, 40 + i / 2.0));
    double strongest = PROMINENCE * SignalMath.median(around);
    double best = 0;
    for (int mains = 50; mains <= 60; mains += 10) {
      for (int step = -STEPS_PER_HZ; step <= STEPS_PER_HZ; step++) {
        double frequency = mains + step / (double) STEPS_PER_HZ;
        double power = power(x, frequency);
        if (power > strongest) {
          strongest = power;
          best = frequency;
        }
      }
    }
    if (best == 0) {
      return 0;
    }
    double step = 1.0 / STEPS_PER_HZ;
    float[] top = {(float) power(x, best - step), (float) strongest, (float) power(x, best + step)};
    return best + step * SignalMath.vertex(top, 1);
  }

  /** Goertzel's recurrence. */
  private static double power(double[] x, double frequency) {
    double twiceCosine = 2 * Math.cos(2 * Math.PI * frequency * DECIMATION / NeedleSignal.RATE);
    double last = 0;
    double before = 0;
    for (double value : x) {
      double next = value - before + twiceCosine * last;
      before = last;
      last = next;
    }
    return last * last + before * before - twiceCosine * last * before;
  }

  private static void subtractCycle(
      double[] x, boolean[] live, int from, int to, double cyclesPerSample) {
    List<float[]> cycles = new ArrayList<>();
    for (int c = 0; from + (c + 1) / cyclesPerSample + 1 < to; c++) {
      float[] values = new float[PHASES];
      boolean whole = true;
      for (int phase = 0; phase < PHASES; phase++) {
        int at = from + (int) Math.round((c + phase / (double) PHASES) / cyclesPerSample);
        values[phase] = (float) x[at];
        whole &= live[at];
      }
      if (whole) {
        cycles.add(values);
      }
    }
    if (cycles.size() < FEWEST_CYCLES) {
      return;
    }
    float[] cycle = SpikeEpochs.average(cycles);
    for (int i = from; i < to; i++) {
      double phase = (i - from) * cyclesPerSample * PHASES;
      int below = (int) phase;
      double share = phase - below;
      x[i] -= (1 - share) * cycle[below % PHASES] + share * cycle[(below + 1) % PHASES];
    }
  }
}
