package org.biomil.networks.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.biomil.networks.internal.statistics.PlattScaling.Case;
import org.junit.jupiter.api.Test;

class PlattScalingTest {
  @Test
  void recoversTheScalingThatMadeTheTargets() {
    PlattScaling truth = new PlattScaling(0.3, new double[] {0, 1, -2});
    Random random = new Random(1);
    List<Case> cases =
        Stream.generate(() -> random.doubles(3, -9, 9).toArray())
            .limit(50)
            .map(scores -> new Case(scores, truth.probabilities(scores)))
            .toList();
    PlattScaling fit = PlattScaling.fit(cases, true, 0);
    assertThat(fit.slope()).isCloseTo(0.3, within(1e-4));
    assertThat(fit.offsets()).containsExactly(truth.offsets(), within(1e-4));
  }

  @Test
  void thePriorHoldsSeparatedCasesWhereItsPullEqualsTheirs() {
    double slope =
        PlattScaling.fit(List.of(Case.binary(1, 1), Case.binary(-1, 0)), false, 1).slope();
    // The derivative of log(s)^2 / 2 + 2 log(1 + e^-s) by log(s) is 0.
    assertThat(Math.log(slope)).isCloseTo(2 * slope / (1 + Math.exp(slope)), within(1e-5));
  }

  @Test
  void scoresThatMisleadAreFlattenedAndNotReversed() {
    PlattScaling fit =
        PlattScaling.fit(List.of(Case.binary(1, 0.1), Case.binary(-1, 0.9)), true, 0);
    assertThat(fit.slope()).isStrictlyBetween(0.0, 1e-3);
  }
}
