package org.biomil.networks.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.biomil.data.Bag;
import org.biomil.data.Features;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.junit.jupiter.api.Test;

class FeatureTransformTest {
  private static FeatureTransform fit(double[][] x, Map<String, String> settings) {
    return FeatureTransform.fit(
        List.of(Bag.of("a", new Features(List.of(), x))),
        Settings.bind(FeatureTransform.Options.class, settings));
  }

  private static double[][] correlated() {
    Random random = new Random(1);
    double[][] x = new double[500][];
    for (int i = 0; i < x.length; i++) {
      double a = random.nextGaussian();
      double b = random.nextGaussian();
      x[i] = new double[] {Math.exp(a), 7, 100 * (a + b), a - b};
    }
    return x;
  }

  @Test
  void standardisesImputesAndDropsConstants() {
    double[][] x = {{1, 5, Double.NaN}, {3, 5, Double.NaN}, {Double.NaN, 5, Double.NaN}};
    assertThat(fit(x, Map.of()).apply(x)).isDeepEqualTo(new double[][] {{-1}, {1}, {0}});
  }

  @Test
  void allConstantFeaturesLeaveOneZero() {
    double[][] x = {{5, 1}, {5, 1}};
    assertThat(fit(x, Map.of("pca", "2")).apply(x)).isDeepEqualTo(new double[][] {{0}, {0}});
  }

  @Test
  void logsSkewedFeaturesAndWhitensWithoutEmptyComponents() {
    FeatureTransform transform = fit(correlated(), Map.of("pca", "4", "whiten", "true"));
    assertThat(transform.takesLog(0)).isTrue();
    assertThat(transform.takesLog(2)).isFalse();
    double[][] z = transform.apply(correlated());
    double[][] covariance = Moments.covariance(z, Moments.mean(z));
    assertThat(covariance[0]).containsExactly(new double[] {1, 0}, within(1e-9));
    assertThat(covariance[1]).containsExactly(new double[] {0, 1}, within(1e-9));
  }

  @Test
  void shareOfVarianceDependsOnStandardising() {
    assertThat(fit(correlated(), Map.of("pca", "0.9")).outputs()).isEqualTo(2);
    assertThat(fit(correlated(), Map.of("pca", "0.9", "standardize", "false")).outputs()).isOne();
  }

  @Test
  void invertsAfterPacking() {
    double[][] x = correlated();
    Packer packer = new Packer();
    fit(x, Map.of("pca", "3", "standardize", "false")).pack(packer);
    double[] packed = packer.toArray();
    FeatureTransform copy = FeatureTransform.unpack(new Unpacker(packed));
    assertThat(copy.invert(copy.apply(x)[3])).containsExactly(x[3], within(1e-8));
    assertThatThrownBy(() -> FeatureTransform.unpack(new Unpacker(Arrays.copyOf(packed, 20))))
        .hasMessageContaining("damaged model");
  }

  @Test
  void refusesBadSettings() {
    assertThatThrownBy(() -> fit(correlated(), Map.of("log", "3")))
        .hasMessageContaining("feature 3: expected positive values");
    assertThatThrownBy(() -> fit(correlated(), Map.of("log", "area"))).hasMessageContaining("area");
    assertThatThrownBy(() -> fit(correlated(), Map.of("pca", "1.5"))).hasMessageContaining("1.5");
  }
}
