package org.biomil.networks.rocket;

import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.internal.dsp.Gabor;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * A third-octave band of an {@link PyramidLevel}: a cosine and a sine under a Gaussian window.
 *
 * @param period stored samples to a cycle of the band's centre
 */
record GaborBand(double period, float[] cosine, float[] sine) {
  static final int PER_OCTAVE = 3;

  /** The window's standard deviation, and its reach on each side, in cycles. */
  private static final double WIDTH = 1.2;

  private static final double REACH = 3;

  /** The cycles between two places at which the energy is taken. */
  private static final double HOP = 2;

  /** The bands of the top octave of {@code level}, the highest first. */
  static List<GaborBand> of(int level) {
    return IntStream.range(0, PER_OCTAVE)
        .mapToObj(
            b -> around(2 * PyramidLevel.spacing(level) * Math.pow(2, (b + 0.5) / PER_OCTAVE)))
        .toList();
  }

  private static GaborBand around(double period) {
    return new GaborBand(period, taps(period, 0), taps(period, -Math.PI / 2));
  }

  private static float[] taps(double period, double phase) {
    return SignalMath.floats(
        Gabor.taps(1 / period, WIDTH * period, (int) Math.round(REACH * period), phase));
  }

  /** The mean squared amplitude in each of {@code frames} equal parts of {@code octave}. */
  double[] energies(PyramidLevel octave, int frames) {
    int perFrame = (int) Math.ceil(octave.length() / (HOP * period * frames));
    float[] x = octave.padded();
    double[] energies = new double[frames];
    for (int k = 0; k < frames * perFrame; k++) {
      int from = octave.place(k, frames * perFrame) - cosine.length / 2;
      float real = 0;
      float imaginary = 0;
      for (int i = 0; i < cosine.length; i++) {
        real += cosine[i] * x[from + i];
        imaginary += sine[i] * x[from + i];
      }
      energies[k / perFrame] += ((double) real * real + (double) imaginary * imaginary) / perFrame;
    }
    return energies;
  }
}
