package org.biomil.data.internal.ecg;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.biomil.data.internal.beats.QrsDetector;

/** The QRS complexes of a few seconds of one lead, and how alike they are. */
final class Complexes {
  /** How long before its peak a complex begins, in seconds. */
  static final double BEFORE = 0.096;

  /** How long after its peak a complex ends, in seconds. */
  static final double AFTER = 0.128;

  private static final double SLACK_SECONDS = 0.024;
  private static final double CROWDED_SECONDS = 0.28;
  private static final double REFRACTORY_SECONDS = 0.22;
  private static final double RIVAL = 0.8;
  private static final double KINSHIP = 0.12;
  private static final double TINY = 1e-30;

  private final double[] sharpness;
  private final double[] steepness;
  private final double[][] similarity;
  private final double[][] kinship;
  private final int[][] lag;

  /** Compares the complexes that peak at {@code beats}. */
  Complexes(float[] lead, int[] beats, double rate) {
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
      sharpness[i] = steepness[i] / Math.sqrt(energy[i][slack]) * rate / 125;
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

  /** The detector's beats, less those too close to a steeper one to be beats of their own. */
  static int[] find(float[] lead, double rate) {
    int[] found = QrsDetector.detect(lead, rate);
    int reach = (int) Math.round(BEFORE * rate / 2);
    double[] heights =
        Arrays.stream(found)
            .mapToDouble(
                at ->
                    steepness(
                        Arrays.copyOfRange(
                            lead, Math.max(0, at - reach), Math.min(lead.length, at + reach + 1))))
            .toArray();
    return IntStream.range(0, found.length)
        .filter(
            i -> !hidden(found, heights, i, i - 1, rate) && !hidden(found, heights, i, i + 1, rate))
        .map(i -> found[i])
        .toArray();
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
    return 2 * dot(a, b) / (dot(a, a) + dot(b, b) + TINY);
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

  private static boolean hidden(int[] beats, double[] heights, int i, int other, double rate) {
    if (other < 0 || other >= beats.length) {
      return false;
    }
    double apart = Math.abs(beats[other] - beats[i]) / rate;
    return apart < CROWDED_SECONDS
        && heights[i] < (apart < REFRACTORY_SECONDS ? 1 : RIVAL) * heights[other];
  }

  static double steepness(float[] shape) {
    double sum = TINY;
    for (int t = 1; t < shape.length; t++) {
      sum += (shape[t] - shape[t - 1]) * (shape[t] - shape[t - 1]);
    }
    return Math.sqrt(sum);
  }

  private static double dot(float[] a, float[] b) {
    float even = 0;
    float odd = a.length % 2 == 0 ? 0 : a[a.length - 1] * b[a.length - 1];
    for (int t = 0; t + 1 < a.length; t += 2) {
      even += a[t] * b[t];
      odd += a[t + 1] * b[t + 1];
    }
    return even + odd;
  }
}
