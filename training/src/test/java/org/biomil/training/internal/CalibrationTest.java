package org.biomil.training.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.inference.internal.Decision;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.statistics.LogSpace;
import org.junit.jupiter.api.Test;

class CalibrationTest {
  /** Answers drawn from sigmoid(z), scored by a network that says sigmoid(2 z + 1). */
  private static Calibration overconfident() {
    Random random = new Random(1);
    List<double[]> scores = new ArrayList<>();
    List<double[]> truth = new ArrayList<>();
    for (int i = 0; i < 8000; i++) {
      double z = 2 * random.nextGaussian() - 1;
      scores.add(new double[] {LogSpace.sigmoid(-2 * z - 1), LogSpace.sigmoid(2 * z + 1)});
      truth.add(
          random.nextDouble() < LogSpace.sigmoid(z) ? new double[] {0, 1} : new double[] {1, 0});
    }
    return new Calibration(new Target.Classes(List.of("no", "yes"), false), scores, truth);
  }

  @Test
  void undoesAKnownDistortion() {
    Decision decision = overconfident().fit();
    assertThat(decision.slope()).isCloseTo(0.5, within(0.04));
    assertThat(decision.offset()).isCloseTo(-0.5, within(0.1));
  }

  @Test
  void findsAKnownTemperature() {
    Random random = new Random(2);
    List<double[]> scores = new ArrayList<>();
    List<double[]> truth = new ArrayList<>();
    for (int i = 0; i < 4000; i++) {
      // Stated 16:4:1, drawn 4:2:1.
      scores.add(new double[] {16 / 21.0, 4 / 21.0, 1 / 21.0});
      int draw = random.nextInt(7);
      truth.add(new double[] {draw < 4 ? 1 : 0, draw == 4 || draw == 5 ? 1 : 0, draw == 6 ? 1 : 0});
    }
    Target.Classes classes = new Target.Classes(List.of("a", "b", "c"), false);
    assertThat(new Calibration(classes, scores, truth).fit().slope()).isCloseTo(0.5, within(0.04));
  }

  @Test
  void thresholdsLandWhereTheorySays() {
    Calibration calibration = overconfident();
    Decision exact = new Decision(0.5, -0.5, 0.5);
    int[] subjects = IntStream.range(0, 8000).toArray();
    double prevalence = calibration.truth().stream().filter(row -> row[1] == 1).count() / 8000.0;
    assertThat(Threshold.parse("accuracy").choose(exact, calibration, subjects).threshold())
        .isCloseTo(0.5, within(0.06));
    assertThat(Threshold.parse("balanced").choose(exact, calibration, subjects).threshold())
        .isCloseTo(prevalence, within(0.06));
    assertThat(Threshold.parse("0.9").choose(exact, calibration, subjects).threshold())
        .isEqualTo(0.9);
  }
}
