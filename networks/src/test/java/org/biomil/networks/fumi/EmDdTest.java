package org.biomil.networks.fumi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.biomil.networks.internal.kernels.DoubleRows;
import org.biomil.networks.internal.statistics.Moments;
import org.junit.jupiter.api.Test;

class EmDdTest {
  @Test
  void theGradientMatchesFiniteDifferences() {
    Random random = new Random(1);
    EmDiverseDensity density = new EmDiverseDensity(Planted.draw(1, 4, 1).bags(), true);
    double[][] chosen = Planted.unitRows(8, random);
    double[] hypothesis = random.doubles(2 * Planted.WIDTH, 0.1, 0.7).toArray();
    double[] gradient = new double[hypothesis.length];
    density.loss(hypothesis, chosen, gradient);
    for (int p = 0; p < hypothesis.length; p++) {
      hypothesis[p] += 1e-6;
      double above = density.loss(hypothesis, chosen, new double[gradient.length]);
      hypothesis[p] -= 2e-6;
      double below = density.loss(hypothesis, chosen, new double[gradient.length]);
      hypothesis[p] += 1e-6;
      assertThat(gradient[p]).isCloseTo((above - below) / 2e-6, within(1e-7));
    }
  }

  @Test
  void findsThePlantedConceptAndBackground() {
    Planted planted = Planted.draw(3, 60, 10);
    double[] concept = new EmDiverseDensity(planted.bags(), true).concept(10, new Random(1));
    assertThat(Moments.dot(DoubleRows.normalise(concept), planted.target())).isGreaterThan(0.95);
    double[][] learned = KSvd.learn(planted.bags().negativeInstances(), 3, 1, new Random(1));
    for (double[] atom : planted.background()) {
      assertThat(Planted.likeness(atom, learned)).isGreaterThan(0.999);
    }
  }

  @Test
  void matchingPursuitRecoversSparseCodes() {
    Random random = new Random(2);
    for (int trial = 0; trial < 20; trial++) {
      double[][] atoms = Planted.unitRows(8, random);
      double[] code = new double[atoms.length];
      code[trial % 8] = 3;
      code[(trial + 3) % 8] = -1;
      code[(trial + 4) % 8] = 0.3;
      double[] x = DoubleRows.times(new double[][] {code}, atoms)[0];
      assertThat(KSvd.pursue(atoms, DoubleRows.dots(atoms, atoms), x, 5))
          .containsExactly(code, within(1e-9));
      assertThat(
              Arrays.stream(KSvd.pursue(atoms, DoubleRows.dots(atoms, atoms), x, 2))
                  .filter(c -> c != 0))
          .hasSize(2);
    }
  }
}
