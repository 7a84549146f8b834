package org.biomil.data.internal.emg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PotentialFeaturesTest {
  /** Measures a function of the time in ms, which starts 15 ms into a template of 50 ms. */
  private static PotentialFeatures measure(double rate, DoubleUnaryOperator wave) {
    return PotentialFeatures.of(
        IntStream.range(0, (int) (rate / 20))
            .mapToDouble(i -> wave.applyAsDouble(1000 * i / rate - 15))
            .toArray(),
        rate,
        0);
  }

  private static double lobes(double t, int count, double width, double height) {
    return t < 0 || t > count * width ? 0 : height * Math.sin(Math.PI * t / width);
  }

  @Test
  void halfSinesHaveTheirClosedForms() {
    for (double rate : new double[] {4000, 10_000, 50_000}) {
      for (int count = 2; count <= 5; count++) {
        int phases = count;
        PotentialFeatures features = measure(rate, t -> lobes(t, phases, 3, 400));
        double area = phases * 3 * 400 * 2 / Math.PI;
        assertThat(features.amplitude()).isCloseTo(800, withinPercentage(1));
        assertThat(features.onset()).isCloseTo(15, within(0.1));
        assertThat(features.duration()).isCloseTo(3.0 * phases, within(0.2));
        assertThat(features.area()).isCloseTo(area, withinPercentage(1));
        assertThat(features.thickness()).isCloseTo(area / 800, withinPercentage(1));
        assertThat(features.sizeIndex()).isCloseTo(2 * Math.log10(0.8) + area / 800, within(0.05));
        assertThat(features.phases()).isEqualTo(phases);
        assertThat(features.turns()).isEqualTo(phases);
      }
    }
  }

  @Test
  void aNotchAddsTwoTurnsAndNoPhaseIfItIsDeepEnough() {
    PotentialFeatures deep = measure(10_000, t -> lobes(t, 2, 4, 300) - lobes(t - 1.5, 1, 1, 100));
    PotentialFeatures slight = measure(10_000, t -> lobes(t, 2, 4, 300) - lobes(t - 1.5, 1, 1, 35));
    assertThat(List.of(deep.phases(), deep.turns())).containsExactly(2, 4);
    assertThat(List.of(slight.phases(), slight.turns())).containsExactly(2, 2);
  }

  @Test
  void aSatelliteIsNoPartOfTheDuration() {
    PotentialFeatures features =
        measure(10_000, t -> lobes(t, 2, 3, 300) + lobes(t - 14, 2, 1, 80));
    assertThat(features.duration()).isCloseTo(6, within(0.2));
  }

  @Test
  void theAverageIsTheMeanOfTheSortedMiddleHalf() {
    Random random = new Random(1);
    List<float[]> epochs = new ArrayList<>();
    for (int n = 1; n <= 70; n++) {
      epochs.add(new float[] {random.nextFloat()});
      double[] sorted = epochs.stream().mapToDouble(epoch -> epoch[0]).sorted().toArray();
      assertThat((double) SpikeEpochs.average(epochs)[0])
          .isCloseTo(Arrays.stream(sorted, n / 4, n - n / 4).average().orElseThrow(), within(1e-5));
    }
  }
}
