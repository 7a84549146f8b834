package org.biomil.data.internal.ecg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.biomil.data.internal.crops.Cropped;
import org.junit.jupiter.api.Test;

class BeatWaveformsTest {
  private static final double RATE = 125;
  private static final int WIDTH = 96;

  @Test
  void onlyThePrematureBeatIsEarlyOrFollowedByAPause() {
    float[][] timing = timing(1, 1, 1, 0.6, 1.4, 1, 1);
    for (int m = 0; m < 2; m++) {
      float[] expected = new float[8];
      expected[4] = (float) (1.3 * Math.tanh(3 * Math.log(m == 0 ? 0.6 : 1.4)));
      assertThat(timing[m]).containsExactly(expected, within(1e-6f));
    }
  }

  @Test
  void bigeminyIsAsRegularAsSinusRhythmAndFibrillationIsNot() {
    float steady = timing(1, 1, 1, 1, 1, 1, 1, 1)[3][4];
    assertThat(timing(0.6, 1.4, 0.6, 1.4, 0.6, 1.4, 0.6, 1.4)[3][4])
        .isCloseTo(steady, within(1e-6f));
    double[] random = new SplittableRandom(1).doubles(16, 0.5, 1.2).toArray();
    assertThat(timing(random)[3][8]).isGreaterThan(steady + 2);
  }

  @Test
  void gainAndPolarityChangeNothingUnlessTheSignIsKept() {
    Cropped plain = cut(1, true);
    assertThat(plain.crops()).hasSize(10);
    assertThat(plain.samples()[0][4 * WIDTH + BeatWaveforms.peak(WIDTH)]).isGreaterThan(0.9f);
    assertThat(cut(-300, true).flat()).containsExactly(plain.flat(), within(1e-3f));
    assertThat(cut(-1, false).samples()[0][4 * WIDTH + BeatWaveforms.peak(WIDTH)]).isNegative();
  }

  @Test
  void pWavesRepeatWhateverTheirSizeAndBaselineAndNoiseDoesNot() {
    SplittableRandom random = new SplittableRandom(1);
    float[] waves = new float[12 * WIDTH];
    float[] noise = new float[waves.length];
    for (int i = 0; i < waves.length; i++) {
      int beat = i / WIDTH;
      int t = i % WIDTH;
      double size = beat == 5 ? -0.1 : 0.1 + 0.02 * beat;
      waves[i] = (float) (size * Math.exp(-(t - 20) * (t - 20) / 20.0) + 0.002 * beat * t);
      noise[i] = (float) random.nextGaussian();
    }
    float perfect = (float) (2 + Math.log(0.03));
    float[][] coherence = PWaveCoherence.of(waves, WIDTH, RATE);
    assertThat(coherence[0][5]).isCloseTo(perfect, within(1e-3f));
    assertThat(coherence[1][4]).isCloseTo(0.7f * perfect, within(1e-3f));
    assertThat(coherence[1][5]).isCloseTo((float) (0.7 * (2 + Math.log(1.03))), within(1e-3f));
    assertThat(PWaveCoherence.of(noise, WIDTH, RATE)[0][5]).isGreaterThan(1);
  }

  @Test
  void cropsComeBackFromTheirFlatForm() {
    Cropped cropped = cut(1, true);
    assertThat(Cropped.ofFlat(cropped.flat())).usingRecursiveComparison().isEqualTo(cropped);
  }

  private static Cropped cut(double gain, boolean upright) {
    float[] lead = new float[(int) (10 * RATE)];
    for (int i = 0; i < lead.length; i++) {
      double lag = (i % RATE - 60) / RATE;
      lead[i] = (float) (gain * Math.exp(-lag * lag / 4e-4));
    }
    return new BeatWaveforms(RATE, WIDTH, 0, upright).cut(new float[][] {lead});
  }

  @Test
  void silenceAtTheEndIsAPauseAndTwoBeatsAreASlowRhythm() {
    assertThat(BeatTiming.of(new double[] {0.5, 1.5, 2.5, 3.5}, 10)[1][3]).isGreaterThan(1.2f);
    assertThat(BeatTiming.of(new double[] {2, 7}, 10)[6]).containsOnly(3);
  }

  private static float[][] timing(double... intervals) {
    double[] times = new double[intervals.length + 1];
    System.arraycopy(intervals, 0, times, 1, intervals.length);
    Arrays.parallelPrefix(times, Double::sum);
    return BeatTiming.of(times, times[intervals.length]);
  }
}
