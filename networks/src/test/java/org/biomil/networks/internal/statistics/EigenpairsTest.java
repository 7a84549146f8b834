package org.biomil.networks.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EigenpairsTest {
  @Test
  void everyShapeRankAndScaleIsDecomposed() {
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      int d = 1 + random.nextInt(60);
      int n = Math.max(1, d - 12 + random.nextInt(24));
      double scale = Math.pow(10, random.nextInt(121) - 60);
      assertDecomposed(Moments.covariance(rows(random, n, d, trial % 5, scale), new double[d]));
    }
  }

  @Test
  void slightlyFewerRowsThanFeaturesAreDecomposed() {
    double[][] x = rows(new Random(2), 350, 400, 0, 1);
    assertDecomposed(Moments.covariance(x, Moments.mean(x)));
  }

  @Test
  void matricesOfOneValueAreDecomposed() {
    for (int d = 1; d < 130; d += 3) {
      for (double value : new double[] {0, 1, 0.3}) {
        double[][] matrix = new double[d][d];
        Arrays.stream(matrix).forEach(row -> Arrays.fill(row, value));
        assertThat(Eigenpairs.of(matrix).values()[0]).isCloseTo(d * value, within(1e-9));
        assertDecomposed(matrix);
      }
    }
  }

  @Test
  void principalAxesOfFewRowsAreThoseOfTheirCovariance() {
    double[][] x = rows(new Random(3), 12, 40, 0, 1);
    Eigenpairs expected = Eigenpairs.of(Moments.covariance(x, new double[40]));
    PrincipalAxes found = PrincipalAxes.fit(x, "30");
    assertThat(found.axes().length).isEqualTo(12);
    for (int c = 0; c < 12; c++) {
      assertThat(found.deviations()[c]).isCloseTo(Math.sqrt(expected.values()[c]), within(1e-9));
      assertThat(Math.abs(Moments.dot(found.axes()[c], expected.vectors()[c])))
          .isCloseTo(1, within(1e-9));
    }
  }

  /** Random rows; other kinds repeat rows or columns, or have empty or dwindling columns. */
  private static double[][] rows(Random random, int n, int d, int kind, double scale) {
    double[][] x = new double[n][d];
    for (int i = 0; i < n; i++) {
      for (int f = 0; f < d; f++) {
        double fresh = scale * random.nextGaussian();
        x[i][f] =
            switch (kind) {
              case 1 -> i < 3 ? fresh : x[i % 3][f];
              case 2 -> f < 2 ? fresh : x[i][f % 2];
              case 3 -> f % 3 == 0 ? fresh : 0;
              case 4 -> fresh * Math.pow(10, -3.0 * f);
              default -> fresh;
            };
      }
    }
    return x;
  }

  /** The vectors are orthonormal, and the matrix stretches each by its value. */
  private static void assertDecomposed(double[][] matrix) {
    Eigenpairs eigen = Eigenpairs.of(matrix);
    double[] values = eigen.values();
    double size = values[0] > 0 ? values[0] : 1;
    double worst = 0;
    for (int e = 0; e < values.length; e++) {
      assertThat(values[e]).isBetween(0.0, values[Math.max(0, e - 1)]);
      double[] v = eigen.vectors()[e];
      for (int f = 0; f < values.length; f++) {
        worst = Math.max(worst, Math.abs(Moments.dot(matrix[f], v) - values[e] * v[f]) / size);
        worst = Math.max(worst, Math.abs(Moments.dot(eigen.vectors()[f], v) - (e == f ? 1 : 0)));
      }
    }
    assertThat(worst).isLessThan(1e-10);
  }
}
