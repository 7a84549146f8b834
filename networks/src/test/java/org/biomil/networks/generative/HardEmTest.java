package org.biomil.networks.generative;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.networks.internal.Progress;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.bayes.BagClassifier.Fit;
import org.biomil.networks.internal.bayes.TrainingBags;
import org.biomil.networks.internal.statistics.Covariance;
import org.biomil.networks.internal.statistics.Gaussian;
import org.junit.jupiter.api.Test;

class HardEmTest {
  private static final BifSettings SETTINGS = Settings.bind(BifSettings.class, Map.of());
  private final List<Double> likelihoods = new ArrayList<>();
  private final Progress log =
      (stage, done, total, values) -> likelihoods.add(values.get("log_likelihood"));

  /** The first {@code normal} values as a normal bag and the rest as an abnormal one. */
  private static TrainingBags twoBags(int normal, double... values) {
    double[][] rows =
        Arrays.stream(values).mapToObj(v -> new double[] {v}).toArray(double[][]::new);
    return new TrainingBags(
        2, rows, new int[] {0, normal, rows.length}, new int[] {0, 1}, List.of());
  }

  @Test
  void findsTheHiddenInstancesAndCountsThemWithPseudoCounts() {
    Random random = new Random(1);
    int[] truth = IntStream.range(0, 200).map(i -> i >= 170 ? 1 : 0).toArray();
    double[] values =
        Arrays.stream(truth).mapToDouble(t -> 20 * t + random.nextGaussian()).toArray();
    Fit fit = BifLearner.fit(twoBags(100, values), SETTINGS, log);
    assertThat(fit.labels()).containsExactly(truth);
    assertThat(Math.exp(((Bif) fit.model()).logOwn()[1])).isCloseTo(31.0 / 102, within(1e-12));
    assertThat(likelihoods).hasSizeGreaterThan(1).isSorted();
    BifSettings paper = Settings.bind(BifSettings.class, Map.of("even-start", "false"));
    assertThat(BifLearner.fit(twoBags(100, values), paper, log).labels()[100]).isOne();
  }

  @Test
  void anEmptiedClassKeepsItsLastDensity() {
    BifSettings sceptical =
        Settings.bind(BifSettings.class, Map.of("pseudo-count", "1e9", "shrinkage", "0.5"));
    Fit fit =
        BifLearner.fit(twoBags(6, -0.1, 0.1, -0.1, 0.1, -0.1, 0.1, -0.1, 0.1), sceptical, log);
    assertThat(fit.labels()).containsOnly(0);
    assertThat(likelihoods).hasSize(2).allMatch(Double::isFinite);
    assertThat(fit.model().read(new double[][] {{5}}).labels(1)).containsExactly(1);
  }

  @Test
  void aCycleEndsWithItsLikeliestRound() {
    TrainingBags data = twoBags(1, 0, -1, 1);
    Gaussian features = Gaussian.fit(data.rows(), new Covariance(Covariance.Form.FULL, 0));
    Fit fit =
        HardEm.run(
            data,
            labels -> {
              // Always contradicts the labels, and more firmly in one direction.
              double[][] weights = {{0, 0}, {labels[2] == 1 ? -1 : 3, 0}};
              return new Fib(
                  HiddenLabelInference.MAP,
                  ClassifierKind.LOGISTIC,
                  new LogisticClassifier(weights),
                  features);
            },
            100,
            0,
            log);
    assertThat(likelihoods).hasSize(3);
    assertThat(fit.labels()).containsExactly(0, 0, 1);
  }
}
