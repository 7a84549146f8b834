package org.biomil.benchmarks.bcg;

import static org.biomil.benchmarks.bcg.Estimator.RATE;

import java.util.stream.DoubleStream;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/** Heart rate as the strongest frequency of a signal's envelope. */
final class HilbertRate {
  private static final int WINDOW = 1500;
  private static final int HOP = 500;
  private static final int SPECTRUM = 2048;

  /** The envelope is read at a fifth of the rate, which makes the spectrum five times finer. */
  private static final int SKIP = 5;

  private static final double SLOWEST_HZ = 0.65;

  private HilbertRate() {}

  /** The squared magnitude of the analytic signal. */
  static float[] envelope(float[] x) {
    int size = 2 * Integer.highestOneBit(x.length);
    double[][] z = new double[2][size];
    for (int i = 0; i < x.length; i++) {
      z[0][i] = x[i];
    }
    transform(z, TransformType.FORWARD);
    for (int k = 0; k < size; k++) {
      double gain = 1 + Math.signum((double) k * (size / 2 - k));
      z[0][k] *= gain;
      z[1][k] *= gain;
    }
    transform(z, TransformType.INVERSE);
    float[] envelope = new float[x.length];
    for (int i = 0; i < x.length; i++) {
      envelope[i] = (float) (z[0][i] * z[0][i] + z[1][i] * z[1][i]);
    }
    return envelope;
  }

  /** Evenly spaced times at each 15 s window's rate, so that rates can be scored as beats are. */
  static double[] ticks(float[] envelope, double shortest) {
    DoubleStream.Builder ticks = DoubleStream.builder();
    double time = 0;
    for (int at = 0; at < envelope.length; at += HOP) {
      int from = Math.max(0, Math.min(envelope.length - WINDOW, at + (HOP - WINDOW) / 2));
      double interval = 1 / frequency(envelope, from, 1 / shortest);
      for (; time < Math.min(envelope.length, at + HOP) / RATE; time += interval) {
        ticks.add(time);
      }
    }
    return ticks.build().toArray();
  }

  private static double frequency(float[] envelope, int from, double fastest) {
    int length = Math.min(WINDOW, envelope.length - from);
    double mean = 0;
    for (int i = 0; i < length; i++) {
      mean += envelope[from + i] / (double) length;
    }
    double[][] z = new double[2][SPECTRUM];
    for (int i = 0; i < length; i++) {
      z[0][i / SKIP] += (envelope[from + i] - mean) * Math.sin(Math.PI * i / length);
    }
    transform(z, TransformType.FORWARD);
    double resolution = RATE / SKIP / SPECTRUM;
    int best = (int) (SLOWEST_HZ / resolution);
    for (int k = best; k * resolution <= fastest; k++) {
      best = power(z, k) > power(z, best) ? k : best;
    }
    return best * resolution;
  }

  private static double power(double[][] z, int k) {
    return z[0][k] * z[0][k] + z[1][k] * z[1][k];
  }

  private static void transform(double[][] z, TransformType type) {
    FastFourierTransformer.transformInPlace(z, DftNormalization.STANDARD, type);
  }
}
