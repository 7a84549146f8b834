package org.biomil.data.internal.ecg;

import java.util.Arrays;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * How well the stretch before each QRS complex repeats in the beats around it. A P wave repeats,
 * whether from the sinus node or from an ectopic focus; fibrillation and noise do not. A network
 * that sees one beat at a time cannot work this out.
 */
public final class PWaveCoherence {
  /** How many numbers each beat has. */
  public static final int COUNT = 2;

  /** How long before the peak the stretch starts. */
  public static final double START_SECONDS = 0.26;

  /** How long the stretch lasts. */
  public static final double SECONDS = 0.2;

  /** How many beats on each side may match a beat. Two lets bigeminy match. */
  public static final int MATCHED = 2;

  /** How many beats on each side set the usual mismatch. */
  public static final int NEIGHBOURS = 8;

  /** The quantile of their mismatches that is the usual one. */
  public static final double USUAL = 0.4;

  private PWaveCoherence() {}

  /**
   * {@code [number][beat]}: the usual mismatch nearby, and the beat's own. A mismatch is {@code 2 +
   * log(1.03 - r)}, for the best positive correlation r with a neighbour.
   *
   * @param beats one or more crops of {@code width} samples, end to end
   */
  static float[][] of(float[] beats, int width, double rate) {
    int n = beats.length / width;
    int start = Math.max(1, BeatWaveforms.peak(width) - (int) (START_SECONDS * rate));
    int length = Math.max(0, Math.min((int) (SECONDS * rate), width - 1 - start));
    double[][] shapes = new double[n][];
    Arrays.setAll(shapes, i -> shape(beats, i * width + start, length));
    double[] mismatches = new double[n];
    Arrays.setAll(mismatches, i -> 2 + Math.log(1.03 - bestCorrelation(shapes, i)));
    float[][] numbers = new float[COUNT][n];
    for (int i = 0; i < n; i++) {
      numbers[0][i] =
          (float) SignalMath.quantile(mismatches, i - NEIGHBOURS, i + NEIGHBOURS + 1, USUAL);
      numbers[1][i] = (float) (0.7 * mismatches[i]);
    }
    return numbers;
  }

  /** The samples, smoothed, less their straight line and scaled to unit length. */
  private static double[] shape(float[] x, int from, int length) {
    double[] shape = new double[length];
    double middle = (length - 1) / 2.0;
    double mean = 0;
    double slope = 0;
    for (int t = 0; t < length; t++) {
      shape[t] = x[from + t - 1] + 2.0 * x[from + t] + x[from + t + 1];
      mean += shape[t];
      slope += shape[t] * (t - middle);
    }
    mean /= length;
    slope *= 12 / Math.max(1, length * (length * length - 1.0));
    double energy = 1e-8;
    for (int t = 0; t < length; t++) {
      shape[t] -= mean + slope * (t - middle);
      energy += shape[t] * shape[t];
    }
    double norm = Math.sqrt(energy);
    for (int t = 0; t < length; t++) {
      shape[t] /= norm;
    }
    return shape;
  }

  private static double bestCorrelation(double[][] shapes, int i) {
    double best = 0;
    for (int j = Math.max(0, i - MATCHED); j <= Math.min(shapes.length - 1, i + MATCHED); j++) {
      double product = 0;
      for (int t = 0; j != i && t < shapes[i].length; t++) {
        product += shapes[i][t] * shapes[j][t];
      }
      best = Math.max(best, product);
    }
    return best;
  }
}
