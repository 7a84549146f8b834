package org.biomil.networks.bioenet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.biomil.networks.internal.Target;
import org.junit.jupiter.api.Test;

class IntervalsTest {
  private static final GradeScale SCALE =
      new GradeScale(
          new Target.Grades(List.of("a", "b", "c", "d", "e"), List.of(-2.0, -1.0, 0.0, 1.0, 2.0)));

  @Test
  void takesTheConformalRank() {
    double[] nine = {9, 1, 8, 2, 7, 3, 6, 4, 5};
    assertThat(Intervals.quantile(nine, 0.9)).isEqualTo(9);
    assertThat(Intervals.quantile(nine, 0.75)).isEqualTo(8);
    assertThat(Intervals.quantile(Arrays.copyOf(nine, 8), 0.9)).isEqualTo(Intervals.UNKNOWN);
  }

  @Test
  void spansWholeGradesOnlyForCoarseLabels() {
    assertThat(Intervals.unknown(true).around(0.25, 0, SCALE)).containsExactly(-0.5, 0.5);
    assertThat(Intervals.unknown(true).around(0.25, 0.5, SCALE)).containsExactly(-0.5, 1.5);
    assertThat(Intervals.unknown(false).around(0.25, 0.5, SCALE)).containsExactly(-0.25, 0.75);
    assertThat(Intervals.unknown(true).around(0, Intervals.UNKNOWN, SCALE))
        .containsExactly(-2.5, 2.5);
  }

  @Test
  void coversTheTrueValueThoughCalibratedOnGradesAlone() {
    Random random = new Random(1);
    Intervals intervals = Intervals.unknown(true);
    for (double noise : new double[] {0.05, 0.3, 1}) {
      int covered = 0;
      for (int trial = 0; trial < 4000; trial++) {
        double[] misses =
            random
                .doubles(19, -2.5, 2.5)
                .map(
                    x ->
                        intervals.miss(
                            SCALE.clamp(x + noise * random.nextGaussian()), Math.rint(x)))
                .toArray();
        double truth = random.nextDouble(-2.5, 2.5);
        double[] row =
            intervals.around(
                SCALE.clamp(truth + noise * random.nextGaussian()),
                Intervals.quantile(misses, 0.9),
                SCALE);
        covered += row[0] <= truth && truth <= row[1] ? 1 : 0;
      }
      assertThat(covered / 4000.0).isBetween(0.885, 0.98);
    }
  }
}
