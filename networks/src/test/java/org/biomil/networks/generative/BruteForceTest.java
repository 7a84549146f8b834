package org.biomil.networks.generative;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import org.biomil.networks.internal.bayes.BagModel;
import org.biomil.networks.internal.statistics.Covariance;
import org.biomil.networks.internal.statistics.Density;
import org.biomil.networks.internal.statistics.Gaussian;
import org.biomil.networks.internal.statistics.LogSpace;
import org.junit.jupiter.api.Test;

/** Checks inference against a sum or search over all 3^m labellings of small bags. */
class BruteForceTest {
  private static final Covariance FULL = new Covariance(Covariance.Form.FULL, 0);
  private final Random random = new Random(1);

  private double[][] rows(int count, int width) {
    double[][] x = new double[count][width];
    Arrays.stream(x).forEach(row -> Arrays.setAll(row, f -> random.nextGaussian()));
    return x;
  }

  @Test
  void bif() {
    for (int trial = 0; trial < 100; trial++) {
      double[][] bag = rows(1 + random.nextInt(5), 2);
      Density[] densities = new Density[3];
      Arrays.setAll(densities, c -> Gaussian.fit(rows(6, 2), FULL));
      double[] prior = {0.5, 0.2, 0.3};
      double[] own = {0, random.nextDouble(), random.nextDouble()};
      double[][] table = {{1, 0, 0}, {1 - own[1], own[1], 0}, {1 - own[2], 0, own[2]}};
      HiddenLabelInference inference = HiddenLabelInference.values()[trial % 2];
      Bif model =
          new Bif(
              inference,
              DensityKind.GAUSSIAN,
              logs(prior),
              logs(1, 1 - own[1], 1 - own[2]),
              logs(own),
              densities);
      check(
          model,
          inference,
          bag,
          (b, labels) -> {
            double p = prior[b];
            for (int j = 0; j < labels.length; j++) {
              p *= table[b][labels[j]] * Math.exp(densities[labels[j]].logDensities(bag)[j]);
            }
            return p;
          });
    }
  }

  @Test
  void fib() {
    for (int trial = 0; trial < 100; trial++) {
      double[][] bag = rows(1 + random.nextInt(5), 2);
      LogisticClassifier classifier = new LogisticClassifier(rows(3, 3));
      Density features = Gaussian.fit(rows(9, 2), FULL);
      HiddenLabelInference inference = HiddenLabelInference.values()[trial % 2];
      check(
          new Fib(inference, ClassifierKind.LOGISTIC, classifier, features),
          inference,
          bag,
          (b, labels) -> {
            boolean feasible = Arrays.stream(labels).allMatch(i -> i == 0 || i == b);
            double p = feasible && Arrays.stream(labels).max().orElseThrow() == b ? 1 : 0;
            for (int j = 0; j < labels.length; j++) {
              p *=
                  Math.exp(
                      classifier.logProbabilities(bag)[j][labels[j]]
                          + features.logDensities(bag)[j]);
            }
            return p;
          });
    }
  }

  private static double[] logs(double... p) {
    return Arrays.stream(p).map(Math::log).toArray();
  }

  private static void check(
      BayesNet model,
      HiddenLabelInference inference,
      double[][] bag,
      ToDoubleBiFunction<Integer, int[]> joint) {
    int m = bag.length;
    double[] sums = new double[3];
    double[] maxima = new double[3];
    int[][] best = new int[3][];
    double[][] marginals = new double[m][3];
    for (int code = 0; code < Math.pow(3, m); code++) {
      int[] labels = new int[m];
      for (int j = 0, rest = code; j < m; j++, rest /= 3) {
        labels[j] = rest % 3;
      }
      for (int b = 0; b < 3; b++) {
        double p = joint.applyAsDouble(b, labels);
        sums[b] += p;
        best[b] = p > maxima[b] ? labels : best[b];
        maxima[b] = Math.max(p, maxima[b]);
        for (int j = 0; j < m; j++) {
          marginals[j][labels[j]] += p;
        }
      }
    }
    BagModel.Reading reading = model.read(bag);
    double[] expected = logs(inference == HiddenLabelInference.MAP ? maxima : sums);
    assertThat(LogSpace.softmax(reading.running()[m - 1]))
        .containsExactly(LogSpace.softmax(expected), within(1e-9));
    assertThat(reading.logLikelihood())
        .isCloseTo(
            inference == HiddenLabelInference.MAP
                ? expected[LogSpace.argmax(expected)]
                : LogSpace.sum(expected),
            within(1e-9));
    assertThat(reading.running()[0])
        .containsExactly(model.read(Arrays.copyOf(bag, 1)).running()[0], within(1e-12));
    for (int b = 0; b < 3; b++) {
      assertThat(reading.labels(b)).containsExactly(best[b]);
    }
    double[][] posteriors = reading.posteriors(LogSpace.softmax(logs(sums)));
    for (int j = 0; j < m; j++) {
      assertThat(posteriors[j]).containsExactly(LogSpace.softmax(logs(marginals[j])), within(1e-9));
    }
  }
}
