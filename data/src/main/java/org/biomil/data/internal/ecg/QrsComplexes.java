package org.biomil.data.internal.ecg;

import static org.biomil.data.internal.dsp.SignalMath.dot;

/** The QRS complexes of a few seconds of one lead, and how alike they are. */
final class QrsComplexes {
  /** How long before its peak a complex begins, in seconds. */
  static final double BEFORE = 0.096;

  /** How long after its peak a complex ends, in seconds. */
  static final double AFTER = 0.128;

  private static final double SLACK_SECONDS = 0.024;
  private static final double KINSHIP = 0.12;
  private static final double TINY = 1e-30;

  private final double[] sharpness;
  private final double[] steepness;
  private final double[][] similarity;
  private final double[][] kinship;
  private final int[][] lag;

  /** Compares the complexes that peak at {@code beats}. */
  QrsComplexes(float[] lead, int[] beats, double rate) {
    int n = beats.length;
    int slack = (int) Math.round(SLACK_SECONDS * rate);
    float[][][] shapes = new float[n][2 * slack + 1][];
    double[][] energy = new double[n][2 * slack + 1];
    sharpness = new double[n];
    steepness = new double[n];
    for (int i = 0; i < n; i++) {
      for (int s = 0; s <= 2 * slack; s++) {
        shapes[i][s] = shape(lead, beats[i] + s - slack, rate);
        energy[i][s] = dot(shapes[i][s], shapes[i][s]) + TINY;
      }
      steepness[i] = steepness(shapes[i][slack]);
      sharpness[i] = sharpness(shapes[i][slack], rate);
    }
    similarity = new double[n][n];
    kinship = new double[n][n];
    lag = new int[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = i; j < n; j++) {
        double best = -1;
        for (int s = 0; s <= 2 * slack; s++) {
          double alike =
              2 * dot(shapes[i][s], shapes[j][slack]) / (energy[i][s] + energy[j][slack]);
          if (alike > best) {
            best = alike;
            lag[i][j] = s - slack;
            lag[j][i] = slack - s;
          }
        }
        similarity[i][j] = best;
        similarity[j][i] = best;
        kinship[i][j] = Math.exp((best - 1) / KINSHIP);
        kinship[j][i] = kinship[i][j];
      }
    }
  }

  /** The samples around {@code peak} less their mean; the lead's end values continue outwards. */
  static float[] shape(float[] lead, int peak, double rate) {
    int before = (int) Math.round(BEFORE * rate);
    float[] shape = new float[before + (int) Math.round(AFTER * rate)];
    float sum = 0;
    for (int t = 0; t < shape.length; t++) {
      shape[t] = lead[Math.max(0, Math.min(lead.length - 1, peak - before + t))];
      sum += shape[t];
    }
    float mean = sum / shape.length;
    for (int t = 0; t < shape.length; t++) {
      shape[t] -= mean;
    }
    return shape;
  }

  /** {@code 2 a.b / (a.a + b.b)}: 1 only for the same shape and size. */
  static double similarity(float[] a, float[] b) {
    return 2.0 * dot(a, b) / ((double) dot(a, a) + dot(b, b) + TINY);
  }

  /** The similarity of two complexes at their best alignment. */
  double similarity(int i, int j) {
    return similarity[i][j];
  }

  /** Near 1 for two complexes of one kind, near 0 for different kinds. */
  double kinship(int i, int j) {
    return kinship[i][j];
  }

  /** The samples to add to the peak of complex {@code i} to align it with {@code j}. */
  int lag(int i, int j) {
    return lag[i][j];
  }

  /** The root sum of squares of the slope. */
  double steepness(int i) {
    return steepness[i];
  }

  /** Slope over height: about 0.7 for a narrow complex and 0.3 for a wide one. */
  double sharpness(int i) {
    return sharpness[i];
  }

  static double sharpness(float[] shape, double rate) {
    return steepness(shape) / Math.sqrt(dot(shape, shape) + TINY) * rate / 125;
  }

  static double steepness(float[] shape) {
    double sum = TINY;
    for (int t = 1; t < shape.length; t++) {
      sum += (shape[t] - shape[t - 1]) * (shape[t] - shape[t - 1]);
    }
    return Math.sqrt(sum);
  }
}
