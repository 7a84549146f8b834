package org.biomil.networks.lpanet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.head.Head;
import org.biomil.networks.internal.head.HeadSettings;
import org.junit.jupiter.api.Test;

class EnsembleTest {
  private final Ensemble multiLabel =
      new Ensemble(
          null,
          new Head(
              new Target.Classes(List.of("a", "b"), true),
              Settings.bind(HeadSettings.class, Map.of())),
          null);

  @Test
  void averagesLogOdds() {
    // Odds of 9 and 1 give 3, and odds of 1/4 and 4 give 1.
    assertThat(multiLabel.mean(List.of(new double[] {0.9, 0.2}, new double[] {0.5, 0.8})))
        .containsExactly(new double[] {0.75, 0.5}, within(1e-12));
  }

  @Test
  void manyCertainScoresStayCertain() {
    assertThat(multiLabel.mean(Collections.nCopies(64, new double[] {1, 0})))
        .containsExactly(new double[] {1, 0}, within(1e-7));
  }
}
