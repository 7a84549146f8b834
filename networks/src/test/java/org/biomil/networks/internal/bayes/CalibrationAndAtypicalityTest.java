package org.biomil.networks.internal.bayes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CalibrationAndAtypicalityTest {
  private final Random random = new Random(1);

  @Test
  void calibrationUndoesOverconfidenceAndBiasDespiteAWildScore() {
    List<PosteriorCalibration.HeldOut> bags = new ArrayList<>();
    for (int i = 0; i < 4000; i++) {
      double logOdds = random.nextGaussian();
      int label = random.nextDouble() < 1 / (1 + Math.exp(-logOdds)) ? 1 : 0;
      bags.add(new PosteriorCalibration.HeldOut(new double[] {0, 2 * logOdds + 1}, label));
    }
    bags.add(new PosteriorCalibration.HeldOut(new double[] {0, 1e12}, 0));
    PosteriorCalibration full = PosteriorCalibration.fit(bags, true);
    assertThat(full.probabilities(new double[] {0, 1})[1]).isCloseTo(0.5, within(0.04));
    assertThat(full.probabilities(new double[] {0, 3})[1]).isCloseTo(0.731, within(0.04));
    assertThat(PosteriorCalibration.fit(bags, false).probabilities(new double[] {7, 7}))
        .containsExactly(0.5, 0.5);
  }

  @Test
  void atypicalityIsUniformOverNewMembersOfTheClass() {
    Atypicality atypicality = Atypicality.fit(rows(200));
    double[] values = atypicality.of(rows(3000));
    Arrays.sort(values);
    assertThat(new double[] {values[300], values[1500], values[2700]})
        .containsExactly(new double[] {0.1, 0.5, 0.9}, within(0.07));
    double[] far = new double[30];
    far[0] = 50;
    assertThat(atypicality.of(new double[][] {new double[30], far})).containsExactly(0, 1);
  }

  private double[][] rows(int count) {
    double[][] x = new double[count][30];
    Arrays.stream(x).forEach(row -> Arrays.setAll(row, f -> random.nextGaussian()));
    return x;
  }
}
