package org.biomil.data.internal.ecg;

import java.util.function.IntToDoubleFunction;
import org.biomil.data.internal.dsp.SignalMath;

/** Numbers, each of order 1, that place a beat among the others of its strip. */
final class BeatMeasures {
  /** How many of the measures, the first ones, describe timing. */
  static final int TIMING = 6;

  /** How many measures there are. */
  static final int COUNT = 19;

  private static final double LIMIT = 3;
  private static final double FLOOR = 0.01;
  private static final int NOISE_BLOCKS = 32;

  private BeatMeasures() {}

  /** Writes the measures of the strip's beats to {@code out[measure][at + beat]}. */
  static void write(float[] lead, BeatStrip strip, AlignedBeats beats, float[][] out, int at) {
    int last = strip.beats.length - 1;
    QrsComplexes complexes = strip.complexes;
    double[] unlike = new double[last + 1];
    double[] distance = new double[last + 1];
    for (int i = 0; i <= last; i++) {
      float[] own = QrsComplexes.shape(beats.cuts[i], beats.peak, strip.rate);
      float[] typical = QrsComplexes.shape(beats.typical[i], beats.peak, strip.rate);
      unlike[i] = 1 - QrsComplexes.similarity(own, typical);
      distance[i] = distance(own, typical);
    }
    double spread = mean(strip, strip::typicality, i -> distance[i]);
    IntToDoubleFunction bothTypical =
        i -> 1e-3 + (i == 0 ? 0 : strip.typicality(i) * strip.typicality(i - 1));
    double conducted = mean(strip, bothTypical, i -> strip.before[i]);
    double irregularity =
        mean(strip, bothTypical, i -> Math.abs(Math.log(strip.before[i] / conducted)));
    double noise = noise(lead, strip) / Math.max(beats.height, Float.MIN_NORMAL);
    for (int i = 0; i <= last; i++) {
      int beat = i;
      double[] measures = {
        3 * Math.log(strip.before[i] / strip.usual),
        3 * Math.log(strip.after[i] / strip.usual),
        3 * Math.log(strip.before[i] / conducted),
        3 * Math.log(strip.after[i] / conducted),
        Math.log(strip.usual / strip.rate / 0.8),
        5 * irregularity,
        i == 0 && strip.opens ? 1 : 0,
        i == last && strip.closes ? 1 : 0,
        unlike[i],
        i == 0 ? 0 : unlike[i - 1],
        i == last ? 0 : unlike[i + 1],
        Math.log((distance[i] + FLOOR) / (spread + FLOOR)),
        10 * spread,
        strip.sum(j -> j == beat ? 0 : complexes.kinship(beat, j)) / Math.max(1, last),
        1 - nearest(strip, i),
        2 * Math.log(complexes.sharpness(i) / complexes.sharpness(strip.typical)),
        2 * Math.log(2 * complexes.sharpness(i)),
        Math.log(complexes.steepness(i) / complexes.steepness(strip.typical)),
        20 * noise
      };
      for (int m = 0; m < COUNT; m++) {
        out[m][at + i] = (float) Math.max(-LIMIT, Math.min(LIMIT, measures[m]));
      }
    }
  }

  private static double mean(
      BeatStrip strip, IntToDoubleFunction weight, IntToDoubleFunction value) {
    return strip.sum(i -> weight.applyAsDouble(i) * value.applyAsDouble(i)) / strip.sum(weight);
  }

  /** The similarity to the most similar other beat. An ectopic focus repeats; noise does not. */
  private static double nearest(BeatStrip strip, int beat) {
    double nearest = 0;
    for (int j = 0; j < strip.beats.length; j++) {
      nearest = j == beat ? nearest : Math.max(nearest, strip.complexes.similarity(beat, j));
    }
    return nearest;
  }

  private static double distance(float[] a, float[] b) {
    double sum = 0;
    for (int t = 0; t < a.length; t++) {
      sum += (a[t] - b[t]) * (a[t] - b[t]);
    }
    return Math.sqrt(sum / a.length);
  }

  /** The mean step between samples in a typical short block, most of which hold no complex. */
  private static double noise(float[] lead, BeatStrip strip) {
    int from = strip.beats[0];
    int block = (strip.beats[strip.beats.length - 1] - from) / NOISE_BLOCKS;
    double[] steps = new double[NOISE_BLOCKS];
    for (int t = 0; t < block * NOISE_BLOCKS; t++) {
      steps[t / block] += Math.abs(lead[from + t + 1] - lead[from + t]) / block;
    }
    return SignalMath.quantile(steps, 0, NOISE_BLOCKS, 0.3) * strip.rate / 125;
  }
}
