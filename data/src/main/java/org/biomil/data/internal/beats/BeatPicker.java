package org.biomil.data.internal.beats;

import java.util.Arrays;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * Picks beats from an envelope that swells at each one. Thresholds come from the seconds on both
 * sides of a peak, so there is no learning period and no dependence on amplitude.
 */
final class BeatPicker {
  private static final double REFRACTORY_SECONDS = 0.18;
  private static final double BLOCK_SECONDS = 1.5;
  private static final int BLOCKS_EACH_SIDE = 3;
  private static final double STRONG = 0.3;
  private static final double WEAK = 0.1;
  private static final double ECHO = 0.55;
  private static final double LONG_GAP = 1.5;
  private static final double SILENCE = 0.02;

  private final float[] envelope;
  private final double rate;
  private final double echoSamples;
  private final int[] peaks;
  private final double[] heights;

  /**
   * Prepares to pick.
   *
   * @param echoSeconds how long after a beat a much lower peak is its T wave or dicrotic wave
   */
  BeatPicker(float[] envelope, double rate, double echoSeconds) {
    this.envelope = envelope;
    this.rate = rate;
    this.echoSamples = echoSeconds * rate;
    this.peaks = SignalMath.peaks(envelope, (int) Math.ceil(REFRACTORY_SECONDS * rate));
    this.heights = relativeHeights();
  }

  /** The samples at which beats peak, ascending. */
  int[] pick() {
    int[] strong = strongPeaks();
    boolean[] chosen = new boolean[peaks.length];
    double[] gaps = new double[Math.max(0, strong.length - 1)];
    Arrays.setAll(gaps, i -> peaks[strong[i + 1]] - peaks[strong[i]]);
    for (int i = 0; i < strong.length; i++) {
      chosen[strong[i]] = true;
      if (i < gaps.length) {
        searchBack(strong[i], strong[i + 1], SignalMath.quantile(gaps, i - 6, i + 7, 0.4), chosen);
      }
    }
    int[] beats = new int[peaks.length];
    int count = 0;
    for (int p = 0; p < peaks.length; p++) {
      if (chosen[p]) {
        beats[count++] = peaks[p];
      }
    }
    return Arrays.copyOf(beats, count);
  }

  /** Each peak's height, from 0 at the local noise floor to 1 at the local beat level. */
  private double[] relativeHeights() {
    int block = (int) Math.ceil(BLOCK_SECONDS * rate);
    int blocks = Math.max(1, envelope.length / block);
    double[] tops = new double[blocks];
    double[] floors = new double[blocks];
    double[] probes = new double[24];
    for (int b = 0; b < blocks && envelope.length > 0; b++) {
      int from = b * block;
      int length = b == blocks - 1 ? envelope.length - from : block;
      tops[b] = top(from, from + length);
      for (int i = 0; i < probes.length; i++) {
        probes[i] = envelope[from + i * length / probes.length];
      }
      floors[b] = SignalMath.quantile(probes, 0, probes.length, 0.3);
    }
    double silence = SILENCE * SignalMath.quantile(tops, 0, blocks, 0.8);
    double[] levels = new double[blocks];
    for (int b = 0; b < blocks; b++) {
      levels[b] = SignalMath.quantile(tops, b - BLOCKS_EACH_SIDE, b + BLOCKS_EACH_SIDE + 1, 0.4);
    }
    double[] relative = new double[peaks.length];
    for (int p = 0; p < peaks.length; p++) {
      int b = Math.min(blocks - 1, peaks[p] / block);
      double level = levels[b];
      double height = envelope[peaks[p]];
      double floor = Math.min(floors[b], 0.6 * level);
      relative[p] = height > silence ? (height - floor) / (level - floor) : 0;
    }
    return relative;
  }

  private float top(int from, int to) {
    float top = 0;
    for (int i = from; i < to; i++) {
      top = Math.max(top, envelope[i]);
    }
    return top;
  }

  private int[] strongPeaks() {
    int[] strong = new int[peaks.length];
    int count = 0;
    for (int p = 0; p < peaks.length; p++) {
      if (heights[p] < STRONG || (count > 0 && hides(strong[count - 1], p))) {
        continue;
      }
      if (count > 0 && hides(p, strong[count - 1])) {
        count--;
      }
      strong[count++] = p;
    }
    return Arrays.copyOf(strong, count);
  }

  private boolean hides(int beat, int other) {
    double reach = other > beat ? echoSamples : 0.75 * echoSamples;
    return Math.abs(peaks[other] - peaks[beat]) < reach
        && heights[other] < ECHO * Math.min(heights[beat], 1.5);
  }

  /** Accepts the highest weak peak in a gap that is long enough to hide a beat, and repeats. */
  private void searchBack(int left, int right, double usual, boolean[] chosen) {
    if (peaks[right] - peaks[left] < LONG_GAP * usual) {
      return;
    }
    double margin = Math.min(0.6 * usual, 1.25 * echoSamples);
    int best = -1;
    for (int p = left + 1; p < right; p++) {
      boolean clear = peaks[p] - peaks[left] > margin && peaks[right] - peaks[p] > margin;
      if (clear && heights[p] > (best < 0 ? WEAK : heights[best])) {
        best = p;
      }
    }
    if (best >= 0) {
      chosen[best] = true;
      searchBack(left, best, usual, chosen);
      searchBack(best, right, usual, chosen);
    }
  }
}
