package org.biomil.data.internal.emg;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.biomil.data.internal.beats.Waves;
import org.biomil.data.internal.preprocessing.Resampler;
import org.biomil.data.internal.preprocessing.ZeroPhaseFilter;

/**
 * A needle channel at the working rate, between two margins of zeros.
 *
 * @param wide in microvolts, without drift and mains hum: what templates are measured on
 * @param spikes the band in which potentials are short and distinct, in units of its background
 *     noise: what units are told apart by
 */
record NeedleSignal(float[] wide, float[] spikes) {
  /** The working rate, in Hz. */
  static final int RATE = 10_000;

  /** Samples of padding at each end, so that no window needs a bounds check. */
  static final int MARGIN = 600;

  private static final double DRIFT_HZ = 2;
  private static final double SPIKES_LOW_HZ = 700;
  private static final double SPIKES_HIGH_HZ = 2500;
  private static final double SHARE_OF_RATE = 0.3;
  private static final int NOISE_BLOCK = RATE / 10;
  private static final double MEDIAN_PER_DEVIATION = 0.6745;

  /** Even a noiseless recording is given a background this far below its largest spike. */
  private static final double QUIETEST = 1e-3;

  /** Conditions {@code microvolts}, in which NaN marks a missing sample. */
  static NeedleSignal of(double[] microvolts, double rate) {
    float[] marked = new float[microvolts.length];
    for (int i = 0; i < marked.length; i++) {
      marked[i] = (float) microvolts[i];
    }
    float[] bridged = Waves.bridged(marked);
    double[] wide = new double[bridged.length];
    Arrays.setAll(wide, i -> bridged[i]);
    wide = new Resampler(rate, RATE).apply(wide);
    wide = ZeroPhaseFilter.butterworth(1, RATE, DRIFT_HZ, 0).apply(wide);
    boolean[] live = new boolean[wide.length];
    for (int i = 0; i < live.length; i++) {
      live[i] = !Float.isNaN(marked[Math.min(marked.length - 1, (int) (i * rate / RATE))]);
    }
    MainsHum.remove(wide, live);
    double[] spikes = ZeroPhaseFilter.butterworth(1, RATE, SPIKES_LOW_HZ, 0).apply(wide);
    // Near half of a low sampling rate, aliasing makes each potential look different.
    double high = Math.min(SPIKES_HIGH_HZ, SHARE_OF_RATE * rate);
    spikes = ZeroPhaseFilter.butterworth(2, RATE, 0, high).apply(spikes);
    return new NeedleSignal(padded(wide, live, 1), padded(spikes, live, noise(spikes)));
  }

  /** The time of {@code sample} from the start of the signal. */
  static double seconds(double sample) {
    return (sample - MARGIN) / RATE;
  }

  /** The background's deviation while the muscle is active: rest and gaps would understate it. */
  private static double noise(double[] spikes) {
    double[] levels =
        IntStream.range(0, Math.max(1, spikes.length / NOISE_BLOCK))
            .mapToDouble(block -> level(spikes, block * NOISE_BLOCK))
            .toArray();
    double active = Waves.quantile(levels, 0, levels.length, 0.8);
    double noise = Waves.median(Arrays.stream(levels).filter(v -> v >= active / 3).toArray());
    double tall = Waves.quantile(peaks(spikes), 0, Integer.MAX_VALUE, 0.8);
    return Math.max(Float.MIN_NORMAL, Math.max(noise, QUIETEST * tall));
  }

  private static double level(double[] x, int from) {
    double[] sizes = new double[Math.min(NOISE_BLOCK, x.length - from + 7) / 8];
    Arrays.setAll(sizes, i -> Math.abs(x[from + 8 * i]));
    return Waves.median(sizes) / MEDIAN_PER_DEVIATION;
  }

  private static double[] peaks(double[] x) {
    double[] peaks = new double[x.length / NOISE_BLOCK + 1];
    for (int i = 0; i < x.length; i++) {
      peaks[i / NOISE_BLOCK] = Math.max(peaks[i / NOISE_BLOCK], Math.abs(x[i]));
    }
    return peaks;
  }

  private static float[] padded(double[] x, boolean[] live, double unit) {
    float[] padded = new float[x.length + 2 * MARGIN];
    for (int i = 0; i < x.length; i++) {
      padded[MARGIN + i] = live[i] ? (float) (x[i] / unit) : 0;
    }
    return padded;
  }
}
