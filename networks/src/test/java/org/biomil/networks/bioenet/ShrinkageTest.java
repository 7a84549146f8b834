package org.biomil.networks.bioenet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ShrinkageTest {
  private final Random random = new Random(1);
  private final double[] truth = random.doubles(2000, -2.5, 2.5).toArray();
  private final double[] grades = Arrays.stream(truth).map(Math::rint).toArray();

  private double[] noisy(double deviation) {
    return Arrays.stream(truth).map(x -> x + deviation * random.nextGaussian()).toArray();
  }

  @Test
  void noiseAsLargeAsTheSignalHalvesTheEstimates() {
    double[] estimates = noisy(5 / Math.sqrt(12));
    assertThat(Shrinkage.fit(grades, estimates, grades, Intervals.unknown(true)).factor())
        .isCloseTo(0.5, within(0.06));
  }

  @Test
  void accurateEstimatesAndUninformativeSubjectsChangeNothing() {
    assertThat(Shrinkage.fit(grades, noisy(0.1), grades, Intervals.unknown(true)))
        .isEqualTo(Shrinkage.NONE);
    assertThat(Shrinkage.fit(grades, noisy(2), new double[2000], Intervals.unknown(true)))
        .isEqualTo(Shrinkage.NONE);
  }
}
