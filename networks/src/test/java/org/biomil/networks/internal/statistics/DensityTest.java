package org.biomil.networks.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.biomil.networks.internal.statistics.FixedInputs.QUERIES;
import static org.biomil.networks.internal.statistics.FixedInputs.TRAINING;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DensityTest {
  private static final Covariance FULL = new Covariance(Covariance.Form.FULL, 0);
  private static final Covariance DIAGONAL = new Covariance(Covariance.Form.DIAGONAL, 0);

  private static void assertAgrees(Density density, double tolerance, double... sciPy) {
    assertThat(density.logDensities(QUERIES)).containsExactly(sciPy, within(tolerance));
  }

  private static List<Density> all(double[][] x) {
    return List.of(
        Gaussian.fit(x, FULL),
        Gaussian.fit(x, DIAGONAL),
        Copula.fit(x, FULL, 1000),
        Copula.fit(x, DIAGONAL, 1000),
        KernelDensity.fit(x, FULL, 1000));
  }

  @Test
  void agreesWithSciPy() {
    List<Density> all = all(TRAINING);
    assertAgrees(all.get(0), 1e-8, -4.652164552, -4.284264649, -4.543782299, -2.656216405);
    assertAgrees(all.get(1), 1e-8, -5.585905761, -4.411761759, -3.673778222, -2.759133452);
    assertAgrees(all.get(2), 1e-4, -4.241950039, -4.222200202, -4.458016444, -2.687398262);
    assertAgrees(all.get(3), 1e-4, -4.911116607, -4.295061134, -3.742687079, -3.036521958);
    assertAgrees(all.get(4), 1e-5, -5.000375294, -3.425317288, -4.052891830, -3.122509255);
  }

  @Test
  void bandwidthIsTerrellsConstantInOneDimension() {
    assertThat(KernelDensity.maximalSmoothing(32, 1)).isCloseTo(1.144 / 2, within(1e-4));
  }

  @Test
  void kernelSumsStayExactInGapsAndFarTails() {
    double[][] x = new double[300][];
    Arrays.setAll(x, i -> new double[] {i == 0 ? 400 : Math.sin(i)});
    double h =
        Math.sqrt(Moments.variance(x, Moments.mean(x))[0]) * KernelDensity.maximalSmoothing(300, 1);
    for (double at = -900; at < 1000; at += 13.7) {
      double q = at;
      double[] terms =
          Arrays.stream(x).mapToDouble(p -> -0.5 * Math.pow((p[0] - q) / h, 2)).toArray();
      double exact = LogSpace.sum(terms) - Math.log(300 * h * Math.sqrt(2 * Math.PI));
      for (Density density : all(x).subList(3, 5)) {
        assertThat(density.logDensities(new double[][] {{q}})[0]).isCloseTo(exact, within(1e-3));
      }
    }
  }

  @Test
  void degenerateDataGivesFiniteDensitiesThatPreferTheData() {
    double[][] collinear = {{1, 2, 0}, {2, 4, 0}, {3, 6, 0}, {4, 8, 0}, {5, 10, 0}};
    for (double[][] x :
        List.of(collinear, new double[][] {{1, 2, 0}}, Arrays.copyOf(collinear, 2))) {
      for (Density density : all(x)) {
        double[] logs = density.logDensities(new double[][] {x[0], {1e6, -1e6, 1e6}});
        assertThat(logs[0]).isFinite().isGreaterThan(logs[1]);
        assertThat(logs[1]).isFinite();
      }
    }
  }

  @Test
  void samplesHaveTheMomentsOfTheModel() {
    double[] mean = Moments.mean(TRAINING);
    double[][] s = Moments.covariance(TRAINING, mean);
    double h1 = 1 + Math.pow(KernelDensity.maximalSmoothing(200, 1), 2);
    double h3 = 1 + Math.pow(KernelDensity.maximalSmoothing(200, 3), 2);
    double[][] expected = {{1, 1}, {1, 0}, {1, 1}, {h1, 0}, {h3, h3}};
    Random random = new Random(1);
    for (int d = 0; d < expected.length; d++) {
      Density density = all(TRAINING).get(d);
      double[][] drawn = new double[8000][];
      Arrays.setAll(drawn, i -> density.sample(random));
      double[][] found = Moments.covariance(drawn, Moments.mean(drawn));
      assertThat(Moments.mean(drawn)).containsExactly(mean, within(0.05));
      assertThat(found[0][0]).isCloseTo(expected[d][0] * s[0][0], within(0.07));
      assertThat(found[0][2]).isCloseTo(expected[d][1] * s[0][2], within(0.04));
    }
  }

  @Test
  void thinningKeepsDistinctIndicesFromTheWholeRange() {
    assertThat(ReferencePoints.thin(1001, 1000)).doesNotHaveDuplicates().isSorted().hasSize(1000);
    assertThat(Arrays.stream(ReferencePoints.thin(2000, 100)).map(i -> i % 20).distinct().count())
        .isEqualTo(20);
    assertThat(ReferencePoints.thin(2000, 100)[99]).isBetween(1980, 1999);
  }
}
