package org.biomil.data.internal.ecg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.biomil.data.internal.crops.Crop;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * Crops an ECG at its beats, and gives each its {@link BeatTiming} and then its {@link
 * PWaveCoherence}. Every lead becomes two channels, in heights of the typical beat of the ten
 * seconds around: the beat, and its difference from that typical beat. It uses no labels and learns
 * nothing.
 *
 * @param rate samples per second
 * @param width samples per crop, of which {@link #peak} come before the peak
 * @param lead the channel in which beats are found; if it has none, the next that has
 * @param upright whether a lead is inverted where its typical beat points down
 */
public record BeatWaveforms(double rate, int width, int lead, boolean upright) {
  /** The channels that each lead becomes. */
  public static final int VIEWS = 2;

  /** How many numbers each beat has. */
  public static final int MEASURES = BeatTiming.COUNT + PWaveCoherence.COUNT;

  private static final double LONG_QUANTILE = 0.85;
  private static final double LATENESS = 6;

  /** Checks the rate. */
  public BeatWaveforms {
    BeatStrip.checkRate(rate);
  }

  /** The place of the peak in a crop, which leaves room for the P wave. */
  public static int peak(int width) {
    return 5 * width / 12;
  }

  /** The beats of {@code signal}, end to end. */
  public Cropped cut(float[][] signal) {
    List<BeatStrip> strips = BeatStrip.of(signal, lead, rate);
    int count = Math.max(1, strips.stream().mapToInt(strip -> strip.beats.length).sum());
    float[][] samples = new float[VIEWS * signal.length][count * width];
    List<Crop> crops = new ArrayList<>();
    for (BeatStrip strip : strips) {
      for (int c = 0; c < signal.length; c++) {
        AlignedBeats beats = new AlignedBeats(signal[c], strip, peak(width), width, weights(strip));
        float sign = upright && beats.pointsDown ? -1 : 1;
        for (int i = 0; i < beats.cuts.length; i++) {
          lay(
              beats.cuts[i],
              beats.typical[i],
              sign,
              samples[VIEWS * c],
              samples[VIEWS * c + 1],
              (crops.size() + i) * width);
        }
      }
      for (int i = 0; i < strip.beats.length; i++) {
        crops.add(crop(Math.max(0, Math.min(signal[0].length - 1, strip.aligned(i)))));
      }
    }
    if (strips.isEmpty()) {
      crops.add(crop(signal[0].length / 2));
    }
    double[] times = new double[crops.size()];
    Arrays.setAll(times, k -> crops.get(k).centre() / rate);
    float[][] measures = Arrays.copyOf(BeatTiming.of(times, signal[0].length / rate), MEASURES);
    float[][] coherence = PWaveCoherence.of(samples[VIEWS * lead], width, rate);
    System.arraycopy(coherence, 0, measures, BeatTiming.COUNT, PWaveCoherence.COUNT);
    return new Cropped(samples, width, crops, measures, strips.isEmpty());
  }

  private static void lay(
      float[] cut, float[] typical, float sign, float[] beats, float[] differences, int at) {
    for (int t = 0; t < cut.length; t++) {
      beats[at + t] = sign * cut[t];
      differences[at + t] = sign * (cut[t] - typical[t]);
    }
  }

  /** Beats after a long interval count most, so that a run of premature ones is not typical. */
  private static IntToDoubleFunction weights(BeatStrip strip) {
    double longer = SignalMath.quantile(strip.before, 0, strip.before.length, LONG_QUANTILE);
    return i ->
        strip.weight(i) * Math.pow(Math.min(1, strip.before[i] / Math.max(1, longer)), LATENESS);
  }

  private Crop crop(int beat) {
    return new Crop(beat - peak(width), beat - peak(width) + width, beat);
  }
}
