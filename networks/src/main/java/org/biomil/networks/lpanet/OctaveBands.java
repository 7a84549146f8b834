package org.biomil.networks.lpanet;

import java.util.Arrays;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.dsp.Gabor;
import org.biomil.networks.internal.kernels.Floats;

/**
 * A constant-Q filter bank. Each octave applies the same Gabor filters to the signal at half the
 * rate of the octave above, so the cost per sample does not grow with the number of octaves.
 *
 * @param perOctave bands in each octave
 * @param from the highest band that is used; band 0 lies just under the Nyquist frequency
 * @param to one past the lowest
 * @param hop samples per frame, a power of two
 */
record OctaveBands(int perOctave, int from, int to, int hop) {
  static final int MAX_OCTAVES = 10;
  static final int MAX_PER_OCTAVE = 12;

  /** The upper edge of band 0, in cycles per sample. */
  static final double TOP = 0.4;

  private static final int LOWEST_OCTAVE = 22;
  private static final int HALVING_REACH = 9;
  private static final int BLOCK = 2048;

  OctaveBands {
    if (perOctave < 1
        || perOctave > MAX_PER_OCTAVE
        || from < 0
        || from >= to
        || to > Math.min(from + MAX_OCTAVES * perOctave, LOWEST_OCTAVE * perOctave)
        || hop < 1
        || Integer.bitCount(hop) != 1) {
      throw new BadInputException("expected a filter bank of 1 to " + MAX_OCTAVES + " octaves");
    }
  }

  /** The bands, at least one, whose centres lie between two frequencies in cycles per sample. */
  static OctaveBands between(double low, double high, int perOctave, int hop) {
    int last = LOWEST_OCTAVE * perOctave - 1;
    int from = (int) Math.max(0, Math.min(last, Math.ceil(index(high, perOctave))));
    int to = (int) Math.min(last, Math.floor(index(low, perOctave))) + 1;
    return new OctaveBands(
        perOctave, from, Math.max(from + 1, Math.min(to, from + MAX_OCTAVES * perOctave)), hop);
  }

  private static double index(double frequency, int perOctave) {
    return perOctave * Math.log(TOP / frequency) / Math.log(2) - 0.5;
  }

  /** The highest {@code count} of these bands, and one at least. */
  OctaveBands atMost(int count) {
    return new OctaveBands(perOctave, from, Math.min(to, from + Math.max(1, count)), hop);
  }

  int count() {
    return to - from;
  }

  /** The centre of {@code band} in cycles per sample. */
  double centre(int band) {
    return TOP * Math.pow(2, -(band + 0.5) / perOctave);
  }

  /** The mean square amplitude, {@code [band][frame]}. The signal's last value continues. */
  float[][] energies(float[] signal, int frames) {
    float[][] energies = new float[count()][];
    float[] x = signal;
    for (int band = 0; band < to; band++) {
      x = band > 0 && band % perOctave == 0 ? halve(x) : x;
      if (band >= from) {
        float[] real = convolve(x, gabor(band, 0));
        float[] imaginary = convolve(x, gabor(band, Math.PI / 2));
        for (int i = 0; i < real.length; i++) {
          real[i] = real[i] * real[i] + imaginary[i] * imaginary[i];
        }
        energies[band - from] = framed(real, band / perOctave, frames);
      }
    }
    return energies;
  }

  /** The samples of {@code octave} that a frame averages: one where they are wider than frames. */
  int span(int octave) {
    return Math.max(1, hop >> octave);
  }

  /** What rounds a frame's start, in samples of the signal, to the nearest of {@code octave}. */
  int rounding(int octave) {
    return hop >> octave > 0 ? 0 : (hop + (1 << octave)) / 2;
  }

  private float[] framed(float[] energy, int octave, int frames) {
    float[] means = new float[frames];
    int span = span(octave);
    for (int f = 0; f < frames; f++) {
      int start = (f * hop + rounding(octave)) >> octave;
      double sum = 0;
      for (int i = start; i < start + span; i++) {
        sum += energy[Math.min(i, energy.length - 1)];
      }
      means[f] = (float) (sum / span);
    }
    return means;
  }

  /** The taps of {@code band} at its octave's rate. They add up to 0, so a level has no energy. */
  double[] gabor(int band, double phase) {
    double frequency = centre(band % perOctave);
    double sigma = perOctave / (Math.PI * frequency);
    return Gabor.taps(frequency, sigma, (int) (3 * sigma), phase);
  }

  /** The taps of the half-band filter: a sinc under a Hann window. */
  static double[] halfBand() {
    double[] taps = new double[2 * HALVING_REACH + 1];
    for (int t = -HALVING_REACH; t <= HALVING_REACH; t++) {
      double window = Math.pow(Math.cos(Math.PI * t / (2 * HALVING_REACH + 4)), 2);
      double angle = Math.PI * t / 2;
      taps[t + HALVING_REACH] = t == 0 ? 1 : t % 2 == 0 ? 0 : window * Math.sin(angle) / angle;
    }
    double sum = Arrays.stream(taps).sum();
    return Arrays.stream(taps).map(tap -> tap / sum).toArray();
  }

  /** The even samples of {@code x}, after the half-band filter. */
  static float[] halve(float[] x) {
    float[] smooth = convolve(x, halfBand());
    float[] half = new float[(x.length + 1) / 2];
    for (int i = 0; i < half.length; i++) {
      half[i] = smooth[2 * i];
    }
    return half;
  }

  private static float[] convolve(float[] x, double[] taps) {
    int reach = taps.length / 2;
    float[] padded = new float[x.length + 2 * reach];
    Arrays.fill(padded, 0, reach, x[0]);
    System.arraycopy(x, 0, padded, reach, x.length);
    Arrays.fill(padded, reach + x.length, padded.length, x[x.length - 1]);
    float[] y = new float[x.length];
    for (int at = 0; at < y.length; at += BLOCK) {
      for (int t = 0; t < taps.length; t++) {
        if (taps[t] != 0) {
          Floats.axpy((float) taps[t], padded, at + t, y, at, Math.min(BLOCK, y.length - at));
        }
      }
    }
    return y;
  }
}
