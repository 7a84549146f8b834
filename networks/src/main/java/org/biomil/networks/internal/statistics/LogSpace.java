package org.biomil.networks.internal.statistics;

import java.util.Random;

/** Arithmetic on the logarithms of probabilities. */
public final class LogSpace {
  private LogSpace() {}

  /** log(e^a + e^b). */
  public static double add(double a, double b) {
    double gap = Math.abs(a - b);
    return gap < 40 ? Math.max(a, b) + Math.log1p(Math.exp(-gap)) : Math.max(a, b);
  }

  /** The probability that has these log odds. */
  public static double sigmoid(double logOdds) {
    return 1 / (1 + Math.exp(-logOdds));
  }

  /** The logarithm of the sum of the exponentials. */
  public static double sum(double[] logs) {
    double top = logs[argmax(logs)];
    double sum = 0;
    for (double log : logs) {
      sum += Math.exp(log - top);
    }
    return top + Math.log(sum);
  }

  /** Shifts {@code logs}, in place, so that their exponentials sum to 1, and returns them. */
  public static double[] normalize(double[] logs) {
    double total = sum(logs);
    for (int c = 0; c < logs.length; c++) {
      logs[c] -= total;
    }
    return logs;
  }

  /** The exponentials, scaled to sum to 1. */
  public static double[] softmax(double[] logs) {
    double top = logs[argmax(logs)];
    double[] p = new double[logs.length];
    double sum = 0;
    for (int c = 0; c < p.length; c++) {
      p[c] = Math.exp(logs[c] - top);
      sum += p[c];
    }
    for (int c = 0; c < p.length; c++) {
      p[c] /= sum;
    }
    return p;
  }

  /** The first index of the largest value. */
  public static int argmax(double[] values) {
    int best = 0;
    for (int c = 1; c < values.length; c++) {
      best = values[c] > values[best] ? c : best;
    }
    return best;
  }

  /** An index drawn with probability proportional to the exponential of its value. */
  public static int draw(double[] logs, Random random) {
    double[] p = softmax(logs);
    double left = random.nextDouble();
    int c = 0;
    while (c < p.length - 1 && left >= p[c]) {
      left -= p[c++];
    }
    return c;
  }
}
