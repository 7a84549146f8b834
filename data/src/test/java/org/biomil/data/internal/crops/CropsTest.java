package org.biomil.data.internal.crops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import org.biomil.data.internal.dsp.MeanAndDeviation;
import org.junit.jupiter.api.Test;

class CropsTest {
  @Test
  void slidingWindowGivesThePapersEightCropsAndEquationThreesLast() {
    assertThat(CropPlacement.sliding(3000, 1200, 257, false))
        .extracting(Crop::start)
        .containsExactly(0, 257, 514, 771, 1028, 1285, 1542, 1799);
    assertThat(CropPlacement.sliding(3000, 1200, 257, true))
        .hasSize(9)
        .last()
        .isEqualTo(Crop.of(1800, 1200));
    assertThat(CropPlacement.sliding(12, 4, 4, true))
        .extracting(Crop::start)
        .containsExactly(0, 4, 8);
    assertThat(CropPlacement.sliding(3, 4, 2, true)).containsExactly(Crop.of(0, 3));
  }

  @Test
  void countedCropsSpanTheSignal() {
    assertThat(CropPlacement.counted(100, 10, 4))
        .extracting(Crop::start)
        .containsExactly(0, 30, 60, 90);
    assertThat(CropPlacement.counted(100, 10, 1)).containsExactly(Crop.of(45, 10));
  }

  @Test
  void peakCropsSitOnThePeaksAndCyclesMeetHalfway() {
    float[][] signal = new float[2][400];
    for (int lag = -9; lag <= 9; lag++) {
      float bell = (float) Math.exp(-lag * lag / 18.0);
      signal[0][100 + lag] = bell;
      signal[1][160 + lag] = -bell;
      signal[0][300 + lag] = bell;
    }
    assertThat(CropPlacement.aroundPeaks(signal, 40))
        .containsExactly(Crop.of(80, 40), Crop.of(140, 40), Crop.of(280, 40));
    assertThat(CropPlacement.betweenPeaks(signal, 80))
        .containsExactly(new Crop(60, 130, 100), new Crop(130, 200, 160), new Crop(260, 340, 300));
    assertThat(CropPlacement.aroundPeaks(new float[1][50], 10)).containsExactly(Crop.of(20, 10));
  }

  @Test
  void packingFillsWhatTheSignalLacksWithZeros() {
    float[][] signal = {{1, 2, 3, 4}};
    Cropped packed =
        Cropped.packed(signal, List.of(Crop.of(-1, 3), Crop.of(1, 2), Crop.of(3, 3)), 3);
    assertThat(packed.samples()[0]).containsExactly(0, 1, 2, 2, 3, 0, 4, 0, 0);
  }

  @Test
  void paddingFollowsEquationsOneAndTwo() {
    float[][] signal = {{1, 2, 3}};
    assertThat(Padding.skip(Padding.replicate(signal, 2), 1)[0]).containsExactly(2, 3, 1, 2);
    assertThat(Padding.replicate(signal, 9)[0]).containsExactly(1, 2, 3, 1, 2, 3);
    float[] noisy = Padding.withNoise(new float[1][1], 10_000, new SplittableRandom(1))[0];
    assertThat(MeanAndDeviation.of(noisy).mean()).isCloseTo(0.05, within(0.002));
    assertThat(MeanAndDeviation.of(noisy).deviation())
        .isCloseTo(0.1 / Math.sqrt(12), within(0.001));
  }

  @Test
  void stretchGainAndPolarityKeepTheShapeWithinTheirBounds() {
    int inverted = 0;
    for (int seed = 0; seed < 100; seed++) {
      float[] x =
          new Augmentation(0.2, 0.3, true, 0, 0).apply(sine(), new SplittableRandom(seed))[0];
      double gain = x[0];
      assertThat(Math.abs(Math.log(x.length / 1000.0))).isLessThan(0.201);
      assertThat(Math.abs(Math.log(Math.abs(gain)))).isLessThan(0.301);
      for (int i = 2; i < x.length - 2; i += 7) {
        assertThat(x[i] / gain).isCloseTo(Math.cos(0.1 * i * 999 / (x.length - 1)), within(1e-3));
      }
      inverted += gain < 0 ? 1 : 0;
    }
    assertThat(inverted).isBetween(35, 65);
  }

  @Test
  void noiseKeepsToItsLevelAndContaminationToOneSegment() {
    double loudest = 0;
    int contaminated = 0;
    for (int seed = 0; seed < 100; seed++) {
      float[] noise = added(new Augmentation(0, 0, false, 0.2, 0), seed);
      loudest = Math.max(loudest, MeanAndDeviation.of(noise).deviation() * Math.sqrt(2));
      int changed = 0;
      for (float value : added(new Augmentation(0, 0, false, 0, 1), seed)) {
        changed += value == 0 ? 0 : 1;
      }
      assertThat(changed).isLessThanOrEqualTo(300);
      contaminated += changed > 0 ? 1 : 0;
    }
    assertThat(loudest).isBetween(0.18, 0.202);
    assertThat(contaminated).isBetween(35, 65);
  }

  private static float[] added(Augmentation augmentation, int seed) {
    float[] x = augmentation.apply(sine(), new SplittableRandom(seed))[0];
    float[] clean = sine()[0];
    for (int i = 0; i < x.length; i++) {
      x[i] -= clean[i];
    }
    return x;
  }

  private static float[][] sine() {
    float[][] signal = new float[1][1000];
    for (int i = 0; i < 1000; i++) {
      signal[0][i] = (float) Math.cos(0.1 * i);
    }
    return signal;
  }
}
