package org.biomil.training.internal.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class GradeMetricsTest {
  /** The expected value is scikit-learn's cohen_kappa_score with quadratic weights. */
  @Test
  void kappaAgreesWithScikitLearn() {
    int[] actual = {0, 0, 0, 1, 1, 2, 2, 3, 3, 0};
    int[] called = {0, 1, 0, 1, 3, 2, 1, 3, 2, 2};
    assertThat(GradeMetrics.quadraticKappa(actual, called)).isCloseTo(0.56, within(1e-9));
  }
}
