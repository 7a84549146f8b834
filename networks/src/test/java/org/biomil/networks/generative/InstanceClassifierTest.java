package org.biomil.networks.generative;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.biomil.networks.internal.statistics.FixedInputs.QUERIES;
import static org.biomil.networks.internal.statistics.FixedInputs.TRAINING;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Features;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.bayes.TrainingBags;
import org.biomil.networks.internal.statistics.FeatureTransform;
import org.biomil.networks.internal.statistics.Lbfgs;
import org.junit.jupiter.api.Test;

class InstanceClassifierTest {
  private static final FibSettings SETTINGS =
      Settings.bind(FibSettings.class, Map.of("log", "none"));

  private static TrainingBags singles(int classes, double[][] rows, int[] labels) {
    int[] each = IntStream.rangeClosed(0, rows.length).toArray();
    return new TrainingBags(classes, rows, each, labels, List.of());
  }

  private static void assertAgrees(ClassifierKind kind, double tolerance, double... scikitLearn) {
    FeatureTransform scale =
        FeatureTransform.fit(
            List.of(Bag.of("a", new Features(List.of(), TRAINING))), SETTINGS.transform());
    int[] labels = IntStream.range(0, TRAINING.length).map(i -> i % 3).toArray();
    Packer packer = new Packer();
    kind.learner(singles(3, scale.apply(TRAINING), labels), SETTINGS, 1).fit(labels).pack(packer);
    double[][] logs =
        kind.unpack(new Unpacker(packer.toArray()), 3, 3).logProbabilities(scale.apply(QUERIES));
    assertThat(Arrays.stream(logs).flatMapToDouble(Arrays::stream).map(Math::exp).toArray())
        .containsExactly(scikitLearn, within(tolerance));
  }

  @Test
  void logisticAgreesWithScikitLearn() {
    assertAgrees(
        ClassifierKind.LOGISTIC,
        1e-4,
        0.007060,
        0.241879,
        0.751062,
        0.866994,
        0.123668,
        0.009338,
        0.071331,
        0.385237,
        0.543432,
        0.150053,
        0.436334,
        0.413612);
  }

  @Test
  void neighborsAgreeWithScikitLearn() {
    assertAgrees(
        ClassifierKind.KNN,
        3e-4,
        Arrays.stream(new double[] {0, 5, 2, 7, 0, 0, 1, 4, 2, 1, 2, 4}).map(n -> n / 7).toArray());
  }

  @Test
  void quadraticAgreesWithScikitLearn() {
    assertAgrees(
        ClassifierKind.QDA,
        1e-6,
        0.012943,
        0.252176,
        0.734880,
        0.866023,
        0.118593,
        0.015384,
        0.070459,
        0.369465,
        0.560076,
        0.156320,
        0.458049,
        0.385632);
  }

  // Each side fits its sigmoids on folds drawn from its own random numbers.
  @Test
  void svmAgreesWithScikitLearn() {
    assertAgrees(
        ClassifierKind.SVM,
        0.06,
        0.068,
        0.671,
        0.261,
        0.937,
        0.059,
        0.004,
        0.162,
        0.550,
        0.289,
        0.055,
        0.467,
        0.478);
  }

  @Test
  void diverseDensityRecoversTheConceptThatDrewTheLabels() {
    Random random = new Random(1);
    double[][] x = new double[4000][];
    Arrays.setAll(x, i -> new double[] {random.nextGaussian(), random.nextGaussian()});
    int[] labels =
        Arrays.stream(x)
            .mapToInt(
                f ->
                    random.nextDouble() < Math.exp(-4 * Math.pow(f[0] - 1, 2) - 0.25 * f[1] * f[1])
                        ? 1
                        : 0)
            .toArray();
    double[] fitted = DiverseDensity.fit(singles(2, x, labels), labels).parameters();
    assertThat(Arrays.stream(fitted).map(Math::abs).toArray())
        .containsExactly(new double[] {1, 0, 2, 0.5}, within(0.1));

    Lbfgs.Objective loss = DiverseDensity.loss(x, labels);
    double[] gradient = new double[4];
    double[] at = {0.3, -0.2, 0.9, 1.4};
    double value = loss.at(at, gradient);
    for (int p = 0; p < at.length; p++) {
      double[] moved = at.clone();
      moved[p] += 1e-7;
      assertThat((loss.at(moved, new double[4]) - value) / 1e-7)
          .isCloseTo(gradient[p], within(1e-4));
    }
  }
}
