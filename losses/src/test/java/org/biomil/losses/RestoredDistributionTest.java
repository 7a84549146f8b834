package org.biomil.losses;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class RestoredDistributionTest {
  private static double integral(RestoredDistribution distribution, double from, double to) {
    double step = (to - from) / 2000;
    return IntStream.range(0, 2000)
        .mapToDouble(i -> step * distribution.density(from + (i + 0.5) * step))
        .sum();
  }

  @Test
  void everyGradeKeepsItsShareOnSkewedTwoPeakedAndGappedHistograms() {
    Random random = new Random(1);
    List<double[]> named =
        List.of(
            new double[] {900, 80, 15, 4, 1},
            new double[] {5, 100, 1, 100, 5},
            new double[] {20, 30, 0, 30, 20},
            new double[] {0, 7});
    Stream<double[]> drawn =
        Stream.generate(
            () -> random.doubles(2 + random.nextInt(8)).map(u -> Math.exp(8 * u)).toArray());
    for (double[] counts : Stream.concat(named.stream(), drawn.limit(40)).toList()) {
      RestoredDistribution distribution = RestoredDistribution.of(1, counts);
      double total = Arrays.stream(counts).sum();
      for (int grade = 1; grade <= counts.length; grade++) {
        assertThat(integral(distribution, grade - 0.5, grade + 0.5))
            .isCloseTo(counts[grade - 1] / total, within(1e-6));
      }
      assertThat(distribution.density(0.49) + distribution.density(counts.length + 0.51)).isZero();
      assertThat(integral(distribution, 0.5, distribution.quantile(0.7)))
          .isCloseTo(0.7, within(2e-3));
    }
  }

  @Test
  void recoversASmoothDensityFromItsHistogram() {
    NormalDistribution truth = new NormalDistribution(0.3, 1.1);
    double[] counts =
        IntStream.rangeClosed(-4, 4)
            .mapToDouble(g -> truth.probability(g - 0.5, g + 0.5))
            .toArray();
    RestoredDistribution restored = RestoredDistribution.of(-4, counts);
    for (double x = -3; x < 3; x += 0.1) {
      assertThat(restored.density(x)).isCloseTo(truth.density(x), within(0.01));
    }
  }

  @Test
  void anEvenHistogramIsUniformToBothEndsAndBesideAMissingGrade() {
    RestoredDistribution restored = RestoredDistribution.of(1, 9, 9, 0, 9, 9);
    for (double x : new double[] {0.5, 1.3, 2.49, 3.51, 5.5}) {
      assertThat(restored.density(x)).isCloseTo(0.25, within(1e-12));
    }
    assertThat(restored.quantile(0)).isCloseTo(0.5, within(1e-9));
    assertThat(restored.quantile(1)).isCloseTo(5.5, within(1e-9));
  }

  @Test
  void recoversAQuadraticDensityExactly() {
    // The density 3 x^2 / 117 from 2 to 5, with the grades 3, 4 and 5 at x + 0.5.
    RestoredDistribution restored = RestoredDistribution.of(3, 19, 37, 61);
    for (double x = 2; x < 5; x += 0.1) {
      assertThat(restored.density(x + 0.5)).isCloseTo(3 * x * x / 117, within(1e-12));
    }
  }

  @Test
  void samplesBySeed() {
    RestoredDistribution restored = RestoredDistribution.of(1, 60, 30, 0, 10);
    double[] sample = restored.sample(20_000, 5);
    assertThat(sample).startsWith(restored.sample(10, 5));
    assertThat(restored.sample(10, 6)).isNotEqualTo(restored.sample(10, 5));
    assertThat(Arrays.stream(sample).filter(x -> x < 1.2).count() / 20_000.0)
        .isCloseTo(integral(restored, 0.5, 1.2), within(0.01));
    assertThat(Arrays.stream(sample).filter(x -> Math.abs(x - 3) < 0.5)).isEmpty();
  }

  @Test
  void refusesImpossibleHistograms() {
    assertThatIllegalArgumentException().isThrownBy(() -> RestoredDistribution.of(1, 0, 0));
    assertThatIllegalArgumentException().isThrownBy(() -> RestoredDistribution.of(1, 3, -1));
    assertThatIllegalArgumentException().isThrownBy(() -> RestoredDistribution.of(1, 3));
  }
}
