package org.biomil.networks.fumi;

import java.util.Arrays;
import java.util.List;
import org.biomil.data.internal.beats.Waves;

/**
 * The detector's ratio at each candidate of an excerpt.
 *
 * @param samples {@code [channel][candidate]}, moved back by each channel's delay
 * @param ratios likewise
 */
record Confidences(Excerpt excerpt, int[][] samples, double[][] ratios) {
  private static final int SPREAD = 6;
  private static final int BEAT_SAMPLES = 31;

  static Confidences of(Excerpt excerpt, Detector detector, List<Integer> delays) {
    int[][] samples = new int[excerpt.channels()][];
    double[][] ratios = new double[excerpt.channels()][];
    for (int c = 0; c < samples.length; c++) {
      samples[c] = excerpt.candidates(c);
      double[][] instances = new double[samples[c].length][];
      for (int i = 0; i < instances.length; i++) {
        instances[i] = excerpt.instance(c, samples[c][i]);
        samples[c][i] -= delays.get(c);
      }
      ratios[c] = detector.confidences(instances);
    }
    return new Confidences(excerpt, samples, ratios);
  }

  /**
   * The log ratios, weighted by the energy that unit length took away, and summed over channels.
   * Each is spread over the few samples by which channels differ.
   */
  float[] evidence() {

    float[] sum = new float[excerpt.length()];
    float[] own = new float[sum.length];
    for (int c = 0; c < samples.length; c++) {
      Arrays.fill(own, 0);
      float[] level = Waves.rms(excerpt.flat()[c], BEAT_SAMPLES);
      for (int i = 0; i < samples[c].length; i++) {
        int at = samples[c][i];
        double swing = level[Math.max(0, Math.min(level.length - 1, at))];
        double height = Math.log(ratios[c][i]) * swing * swing;
        for (int t = Math.max(0, at - SPREAD); t < Math.min(sum.length, at + SPREAD); t++) {
          double offset = (double) (t - at) / SPREAD;
          own[t] = Math.max(own[t], (float) (height * (1 - offset * offset)));
        }
      }
      for (int t = 0; t < sum.length; t++) {
        sum[t] += own[t];
      }
    }
    return sum;
  }
}
