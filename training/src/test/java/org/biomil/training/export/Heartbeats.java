package org.biomil.training.export;

import java.util.Arrays;
import java.util.Random;

/** Two ECG leads with what trips a beat finder: tall, wide, weak, early and missing beats. */
public final class Heartbeats {
  private Heartbeats() {}

  /**
   * Values that floats hold exactly.
   *
   * @param ectopic the chance that an ectopic beat follows a conducted one; 1 is bigeminy
   */
  public static double[][] of(long seed, double rate, double seconds, double ectopic) {
    Random random = new Random(new Random(seed).nextLong());
    double[][] leads = new double[2][Math.max(1, (int) (seconds * rate))];
    double interval = random.nextDouble(0.4, 1.3);
    double tall = random.nextDouble(1, 9);
    double sign = random.nextBoolean() ? 1 : -1;
    double wave = random.nextDouble(0, 1);
    boolean wide = false;
    for (double at = random.nextDouble(interval); at < seconds; ) {
      wide = !wide && random.nextDouble() < ectopic;
      double height = sign * (wide ? tall : random.nextDouble() < 0.15 ? 0.25 : 1);
      double time = wide ? at - 0.25 * interval : at;
      add(leads, rate, time, wide ? 0.03 : 0.01, height);
      add(leads, rate, time + 0.04, 0.012, -0.9 * wave * height);
      add(leads, rate, time + random.nextDouble(0.19, 0.3), 0.025, 0.8 * wave * height);
      at += interval * (random.nextDouble() < 0.05 ? 2.5 : random.nextDouble(0.9, 1.1));
    }
    double noise = 0.15 * Math.pow(random.nextDouble(0.2, 1), 3);
    for (double[] lead : leads) {
      Arrays.setAll(
          lead, t -> (float) (lead[t] + noise * random.nextGaussian() + 0.1 * Math.sin(t / rate)));
    }
    return leads;
  }

  private static void add(double[][] leads, double rate, double time, double width, double height) {
    int end = Math.min(leads[0].length, (int) ((time + 5 * width) * rate));
    for (int t = Math.max(0, (int) ((time - 5 * width) * rate)); t < end; t++) {
      double x = (t / rate - time) / width;
      leads[0][t] += height * Math.exp(-x * x / 2);
      leads[1][t] += height * (x - 0.4) * Math.exp(-x * x / 2);
    }
  }
}
