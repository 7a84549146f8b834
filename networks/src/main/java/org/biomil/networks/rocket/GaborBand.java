package org.biomil.networks.rocket;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A third-octave band of an {@link Octave}: a cosine and a sine under a Gaussian window.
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
        .mapToObj(b -> around(2 * Octave.spacing(level) * Math.pow(2, (b + 0.5) / PER_OCTAVE)))
        .toList();
  }

  private static GaborBand around(double period) {
    int reach = (int) Math.round(REACH * period);
    double[] window =
        IntStream.rangeClosed(-reach, reach)
            .mapToDouble(t -> Math.exp(-0.5 * Math.pow(t / (WIDTH * period), 2)))
            .toArray();
    double sum = 0;
    double offset = 0;
    for (int i = 0; i < window.length; i++) {
      sum += window[i];
      offset += window[i] * Math.cos(2 * Math.PI * (i - reach) / period);
    }
    float[] cosine = new float[window.length];
    float[] sine = new float[window.length];
    for (int i = 0; i < window.length; i++) {
      double phase = 2 * Math.PI * (i - reach) / period;
      cosine[i] = (float) (2 * window[i] / sum * (Math.cos(phase) - offset / sum));
      sine[i] = (float) (2 * window[i] / sum * Math.sin(phase));
    }
    return new GaborBand(period, cosine, sine);
  }

  /** The mean squared amplitude in each of {@code frames} equal parts of {@code octave}. */
  double[] energies(Octave octave, int frames) {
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
