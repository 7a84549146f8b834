package org.biomil.data.simulate;

import java.util.SplittableRandom;
import org.biomil.data.internal.dsp.ZeroPhaseFilter;
import org.biomil.data.internal.preprocessing.Normalization;

/** One person's muscle and electrodes: everything about the signal but the tremor's wavelength. */
final class SemgSubject {
  static final double RATE = 1000;

  private final SplittableRandom random;
  private final ZeroPhaseFilter muscle;
  private final double millivolts;
  private final double sharpness;
  private final double tone;
  private final double mainsHertz;
  private final double mainsLevel;

  SemgSubject(SplittableRandom random) {
    this.random = random;
    muscle =
        ZeroPhaseFilter.butterworth(
            2, RATE, random.nextDouble(20, 50), random.nextDouble(200, 400));
    millivolts = 0.3 * StrictMath.exp(0.5 * random.nextGaussian());
    sharpness = random.nextDouble(1.5, 4);
    tone = random.nextDouble(0.05, 0.2);
    mainsHertz = random.nextBoolean() ? 50 : 60;
    mainsLevel = random.nextDouble(0.05);
  }

  /** Band-limited noise in bursts, one per {@code wavelength} samples, over a resting tone. */
  double[] strip(int samples, double wavelength) {
    double[] white = new double[samples];
    for (int i = 0; i < samples; i++) {
      white[i] = random.nextGaussian();
    }
    double[] filtered = muscle.apply(white);
    float[] carrier = new float[samples];
    for (int i = 0; i < samples; i++) {
      carrier[i] = (float) filtered[i];
    }
    Normalization.Z_SCORE.apply(carrier);
    double phase = random.nextDouble();
    double mainsPhase = random.nextDouble();
    double[] strengths = random.doubles((int) (samples / wavelength) + 2, 0.75, 1.25).toArray();
    double[] signal = new double[samples];
    for (int i = 0; i < samples; i++) {
      double cycles = phase + i / wavelength;
      double burst = StrictMath.pow(Math.abs(StrictMath.sin(Math.PI * cycles)), 2 * sharpness);
      double mains = StrictMath.sin(2 * Math.PI * (mainsPhase + mainsHertz * i / RATE));
      signal[i] =
          millivolts * ((tone + strengths[(int) cycles] * burst) * carrier[i] + mainsLevel * mains);
    }
    return signal;
  }
}
