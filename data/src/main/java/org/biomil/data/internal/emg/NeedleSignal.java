package org.biomil.data.internal.emg;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.biomil.data.internal.dsp.Resampler;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.data.internal.dsp.ZeroPhaseFilter;

/**
 * A needle channel at the working rate, between two margins of zeros.
 *
 * @param wide in microvolts, without drift and mains hum: what templates are measured on
 * @param live false in the margins and where the signal is missing
 * @param sourceRate the rate at which it was recorded, in Hz
 */
record NeedleSignal(float[] wide, boolean[] live, double sourceRate) {
  /** The working rate, in Hz. */
  static final int RATE = 10_000;

  /** Samples of padding at each end, so that no window needs a bounds check. */
  static final int MARGIN = 600;

  private static final double DRIFT_HZ = 2;
  private static final int NOISE_BLOCK = RATE / 10;
  private static final double MEDIAN_PER_DEVIATION = 0.6745;

  /** Above this share of the recorded rate, aliasing makes each potential look different. */
  private static final double SHARE_OF_RATE = 0.3;

  /** Even a noiseless recording is given a background of this share of its large spikes. */
  private static final double QUIETEST = 0.002;

  /** Conditions {@code microvolts}, in which NaN marks a missing sample. */
  static NeedleSignal of(double[] microvolts, double rate) {
    double[] wide = SpikeEpochs.doubles(SignalMath.bridged(SignalMath.floats(microvolts)));
    wide = new Resampler(rate, RATE).apply(wide);
    wide = ZeroPhaseFilter.butterworth(1, RATE, DRIFT_HZ, 0).apply(wide);
    boolean[] live = new boolean[wide.length + 2 * MARGIN];
    double[] padded = new double[live.length];
    for (int i = 0; i < wide.length; i++) {
      int source = Math.min(microvolts.length - 1, (int) (i * rate / RATE));
      live[MARGIN + i] = !Double.isNaN(microvolts[source]);
      padded[MARGIN + i] = wide[i];
    }
    MainsHum.remove(padded, live);
    return new NeedleSignal(masked(padded, live, 1), live, rate);
  }

  /** The time of {@code sample} from the start of the signal. */
  static double seconds(double sample) {
    return (sample - MARGIN) / RATE;
  }

  /**
   * A spike band of {@code x}, which is {@link #wide} or what remains of it, in units of the
   * background noise. Potentials are short and distinct there, so units are told apart by it.
   */
  float[] spikes(float[] x, double lowHz, double highHz) {
    float[] gapped = x.clone();
    for (int i = 0; i < gapped.length; i++) {
      gapped[i] = live[i] ? gapped[i] : Float.NaN;
    }
    double[] band = SpikeEpochs.doubles(SignalMath.bridged(gapped));
    band = ZeroPhaseFilter.butterworth(1, RATE, lowHz, 0).apply(band);
    double high = Math.min(highHz, SHARE_OF_RATE * sourceRate);
    band = ZeroPhaseFilter.butterworth(2, RATE, 0, high).apply(band);
    return masked(band, live, noise(band));
  }

  /** The background's deviation while the muscle is active: rest and gaps would understate it. */
  private double noise(double[] band) {
    int[] starts =
        IntStream.iterate(MARGIN, t -> t + NOISE_BLOCK <= band.length, t -> t + NOISE_BLOCK)
            .filter(t -> live[t + NOISE_BLOCK / 2])
            .toArray();
    double[] levels = Arrays.stream(starts).mapToDouble(t -> level(band, t)).toArray();
    double[] ranges =
        Arrays.stream(starts)
            .mapToDouble(t -> SpikeEpochs.range(band, t, t + NOISE_BLOCK))
            .toArray();
    double active = SignalMath.quantile(levels, 0, levels.length, 0.8);
    double noise = SignalMath.median(Arrays.stream(levels).filter(v -> v >= active / 3).toArray());
    double floor = QUIETEST * SignalMath.quantile(ranges, 0, ranges.length, 0.8);
    return Math.max(1e-6, Math.max(noise, floor));
  }

  private static double level(double[] x, int from) {
    double[] sizes = new double[NOISE_BLOCK / 16];
    Arrays.setAll(sizes, i -> Math.abs(x[from + 16 * i]));
    return SignalMath.median(sizes) / MEDIAN_PER_DEVIATION;
  }

  private static float[] masked(double[] x, boolean[] live, double unit) {
    float[] masked = new float[x.length];
    for (int i = 0; i < x.length; i++) {
      masked[i] = live[i] ? (float) (x[i] / unit) : 0;
    }
    return masked;
  }
}
