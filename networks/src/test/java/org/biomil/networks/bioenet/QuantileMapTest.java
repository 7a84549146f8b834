package org.biomil.networks.bioenet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.networks.internal.Target;
import org.junit.jupiter.api.Test;

class QuantileMapTest {
  private static final GradeScale SCALE =
      new GradeScale(
          new Target.Grades(List.of("a", "b", "c", "d", "e"), List.of(1.0, 2.0, 3.0, 4.0, 5.0)));
  private static final double[] TRUTH = new Random(1).doubles(5000, -2.5, 2.5).toArray();

  private static double[] grades(double[] values) {
    return Arrays.stream(values).map(Math::rint).toArray();
  }

  @Test
  void undoesARisingDistortionFromGradesAlone() {
    QuantileMap map =
        QuantileMap.fit(Arrays.stream(TRUTH).map(Math::atan).toArray(), grades(TRUTH), SCALE);
    for (double x = -2.45; x < 2.5; x += 0.1) {
      assertThat(map.apply(Math.atan(x))).isCloseTo(x, within(0.05));
    }
  }

  @Test
  void isTrustedOnlyWhileHeldOutGradesAreMostlyRight() {
    GradeCalibration plain = GradeCalibration.none(SCALE, true);
    for (int wrong : new int[] {10, 20}) {
      List<GradeCalibration.Scored> heldOut =
          IntStream.range(0, 100)
              .mapToObj(b -> new GradeCalibration.Scored(new double[] {b < wrong ? 0.6 : 0.4}, 0))
              .toList();
      assertThat(plain.agreement(heldOut, SCALE).resolvesGrades()).isEqualTo(wrong == 10);
    }
    assertThat(plain.agreement(List.of(), SCALE).resolvesGrades()).isTrue();
  }

  @Test
  void bridgesAMissingGrade() {
    double[] seen = Arrays.stream(TRUTH).filter(x -> Math.abs(x) > 0.5).toArray();
    QuantileMap map =
        QuantileMap.fit(Arrays.stream(seen).map(x -> 3 * x + 1).toArray(), grades(seen), SCALE);
    assertThat(map.apply(3 * 0.3 + 1)).isCloseTo(0.3, within(0.01));
  }

  @Test
  void leavesNoisyOrConstantOutputsAlone() {
    Random random = new Random(2);
    double[] noisy = Arrays.stream(TRUTH).map(x -> x / 2 + random.nextGaussian()).toArray();
    assertThat(QuantileMap.fit(noisy, grades(TRUTH), SCALE).apply(0.7))
        .isCloseTo(0.7, within(1e-12));
    assertThat(QuantileMap.fit(new double[TRUTH.length], grades(TRUTH), SCALE))
        .isEqualTo(QuantileMap.identity(SCALE));
  }
}
