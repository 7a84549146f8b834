package org.biomil.data.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * One axis of a seismocardiogram: a burst as the heart ejects, and a second as the aortic valve
 * closes. Each is a few short oscillations.
 */
record ScgShape(List<Wavelet> wavelets) {
  /**
   * An oscillation under a bell curve.
   *
   * @param diastolic whether {@code centre} counts from the valve's closing, not from the R wave
   * @param width the bell's standard deviation in seconds
   */
  record Wavelet(
      boolean diastolic, double centre, double width, double hz, double phase, double height) {}

  /** A shape whose second burst is about {@code closing} times as tall as its first. */
  static ScgShape draw(Random random, double pitch, double closing) {
    List<Wavelet> all = new ArrayList<>();
    // Atrial contraction, the slow recoil of the body, contraction, valve opening and ejection.
    all.add(wavelet(random, false, -0.04, 0.03, 11 * pitch, 0.12));
    all.add(wavelet(random, false, 0.17, 0.07, 5, 0.2));
    all.add(wavelet(random, false, 0.05, 0.018, 24 * pitch, 0.7));
    all.add(wavelet(random, false, 0.085, 0.026, 18 * pitch, 1));
    all.add(wavelet(random, false, 0.145, 0.035, 12 * pitch, 0.45));
    // Aortic closing, mitral opening and rapid filling.
    all.add(wavelet(random, true, 0, 0.014, 30 * pitch, closing));
    all.add(wavelet(random, true, 0.045, 0.026, 16 * pitch, 0.55 * closing));
    all.add(wavelet(random, true, 0.15, 0.035, 10 * pitch, 0.15));
    // The low end of the two heart sounds.
    all.add(wavelet(random, false, 0.06, 0.016, 48, 0.2));
    all.add(wavelet(random, true, 0, 0.01, 60, 0.25 * closing));
    return new ScgShape(all);
  }

  private static Wavelet wavelet(
      Random random, boolean diastolic, double centre, double width, double hz, double height) {
    return new Wavelet(
        diastolic,
        centre + 0.3 * width * random.nextGaussian(),
        width * Math.exp(0.2 * random.nextGaussian()),
        hz * Math.exp(0.15 * random.nextGaussian()),
        random.nextDouble(0, 2 * Math.PI),
        height * Math.exp(0.4 * random.nextGaussian()));
  }

  /** A related shape, whose waves shift by about {@code amount} radians at 20 Hz. */
  ScgShape varied(Random random, double amount) {
    List<Wavelet> all = new ArrayList<>();
    for (Wavelet w : wavelets) {
      all.add(
          new Wavelet(
              w.diastolic(),
              w.centre() + 0.004 * amount * random.nextGaussian(),
              w.width(),
              w.hz() * Math.exp(0.12 * amount * random.nextGaussian()),
              w.phase() + amount * w.hz() / 20 * random.nextGaussian(),
              w.height() * Math.exp(0.35 * amount * random.nextGaussian())));
    }
    return new ScgShape(all);
  }

  /**
   * Adds one beat to {@code signal}. As in a cheap sensor, what is too fast for {@code rate} is
   * weakened and then aliased.
   *
   * @param time seconds to the R wave
   * @param systole seconds from then until the aortic valve closes
   */
  void addTo(double[] signal, double rate, double time, double systole, double gain) {
    for (Wavelet w : wavelets) {
      double centre = time + w.centre() + (w.diastolic() ? systole : 0);
      double height = gain * w.height() / Math.sqrt(1 + Math.pow(2 * w.hz() / rate, 4));
      int end = Math.min(signal.length, (int) ((centre + 4 * w.width()) * rate) + 1);
      for (int i = Math.max(0, (int) ((centre - 4 * w.width()) * rate)); i < end; i++) {
        double t = i / rate - centre;
        double z = t / w.width();
        signal[i] +=
            height * Math.exp(-0.5 * z * z) * Math.cos(2 * Math.PI * w.hz() * t + w.phase());
      }
    }
  }
}
