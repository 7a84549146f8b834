package org.biomil.data.internal.beats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class BeatDetectorTest {
  private static final DoubleUnaryOperator ECG =
      t -> bump(t, -0.16, 0.025) * 0.12 + bump(t, 0, 0.012) + bump(t, 0.22, 0.05) * 0.35;
  private static final DoubleUnaryOperator PULSE =
      t -> bump(t, 0.045, t < 0.045 ? 0.045 : 0.13) + 0.25 * bump(t, 0.3, 0.07);

  @Test
  void findsEveryBeatOfEitherKindAtAnyRatePolarityAndAmplitude() {
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      double rate = 60 + 900 * random.nextDouble();
      double gain = (random.nextBoolean() ? 1 : -1) * Math.pow(10, random.nextInt(9) - 4);
      double[] beats = beats(60 / (40 + 130 * random.nextDouble()), random);
      float[] signal = render(trial % 2 == 0 ? ECG : PULSE, beats, rate, gain, random);
      int[] found = BeatDetector.detect(signal, rate);
      assertThat(Arrays.stream(found).mapToDouble(i -> i / rate).toArray())
          .as("trial %d", trial)
          .containsExactly(beats, within(0.03));
    }
  }

  @Test
  void findsNothingInAGapAFlatLineOrAnEmptyArray() {
    Random random = new Random(2);
    double[] beats = beats(0.8, random);
    float[] signal = render(ECG, beats, 250, 1, random);
    int gapStart = (int) (250 * (beats[3] + 0.45));
    int gapEnd = (int) (250 * (beats[8] + 0.45));
    Arrays.fill(signal, gapStart, gapEnd, Float.NaN);
    assertThat(BeatDetector.detect(signal, 250)).hasSize(beats.length - 5);
    Arrays.fill(signal, 3.3f);
    assertThat(BeatDetector.detect(signal, 250)).isEmpty();
    assertThat(BeatDetector.detect(new float[0], 250)).isEmpty();
  }

  private static double[] beats(double interval, Random random) {
    double[] beats = new double[(int) (9.2 / interval) + 1];
    Arrays.setAll(beats, i -> 0.3 + interval * (i + 0.02 * random.nextGaussian()));
    return beats;
  }

  private static float[] render(
      DoubleUnaryOperator shape, double[] beats, double rate, double gain, Random random) {
    float[] signal = new float[(int) (10 * rate)];
    for (int i = 0; i < signal.length; i++) {
      double t = i / rate;
      double value = Arrays.stream(beats).map(beat -> shape.applyAsDouble(t - beat)).sum();
      signal[i] = (float) (gain * (value + 2 + 0.3 * Math.sin(t) + 0.01 * random.nextGaussian()));
    }
    return signal;
  }

  private static double bump(double t, double centre, double width) {
    return Math.exp(-0.5 * Math.pow((t - centre) / width, 2));
  }
}
