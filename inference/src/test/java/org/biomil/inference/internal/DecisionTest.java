package org.biomil.inference.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.biomil.networks.internal.Target;
import org.junit.jupiter.api.Test;

class DecisionTest {
  private static final Target.Classes TWO = new Target.Classes(List.of("none", "a"), false);
  private static final Target.Classes THREE = new Target.Classes(List.of("none", "a", "b"), false);
  private static final Target.Classes FINDINGS = new Target.Classes(List.of("a", "b"), true);

  @Test
  void calibrationRaisesOddsToTheSlopeAndMultipliesThemByTheOffset() {
    Decision decision = new Decision(2, Math.log(3), 0.5);
    // Odds of 1 to 3 become 3 * (1 / 3)^2, and even odds become 3 to 1.
    assertThat(decision.calibrate(TWO, new double[] {0.75, 0.25}))
        .containsExactly(new double[] {0.75, 0.25}, within(1e-12));
    assertThat(decision.calibrate(FINDINGS, new double[] {0.5, 0}))
        .containsExactly(new double[] {0.75, 0}, within(1e-12));
    assertThat(decision.calibrate(THREE, new double[] {0.5, 0.25, 0.25}))
        .containsExactly(new double[] {4 / 6.0, 1 / 6.0, 1 / 6.0}, within(1e-12));
  }

  @Test
  void aClassIsCalledFromItsThresholdOrByItsWeight() {
    assertThat(new Decision(1, 0, 0.25).label(TWO, new double[] {0.75, 0.25})).isEqualTo("a");
    Decision own = new Decision(1, 0, 0.5, List.of(0.2, 0.8), List.of());
    assertThat(own.label(FINDINGS, new double[] {0.3, 0.7})).isEqualTo("a");
    assertThat(own.label(FINDINGS, new double[] {0.3, 0.9})).isEqualTo("a|b");
    assertThat(own.label(FINDINGS, new double[] {0.1, 0.7})).isEqualTo("none");
    Decision weighted = new Decision(1, 0, 0.5, List.of(), List.of(1.0, 1.0, 3.0));
    assertThat(weighted.label(THREE, new double[] {0.5, 0.3, 0.2})).isEqualTo("b");
    assertThat(weighted.threshold(2)).isEqualTo(0.25);
  }
}
