package org.biomil.networks.lpanet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.biomil.networks.internal.Concentration;
import org.biomil.networks.internal.Target;
import org.junit.jupiter.api.Test;

class FindingOddsTest {
  private static FindingOdds odds(boolean multiLabel) {
    return new FindingOdds(
        new Target.Classes(List.of("first", "event", "state"), multiLabel),
        Map.of("event", new Concentration(false, 0.1), "state", new Concentration(true, 0.9)));
  }

  @Test
  void anEventTakesItsGreatestOddsAndAStateTheirGeometricMean() {
    // The odds of the event are 1 and 4, and those of the state 8 and 1/2.
    double[][] rows = {{0.1, 0.1, 0.8}, {2 / 11.0, 8 / 11.0, 1 / 11.0}};
    // They pool to 4 and 2, so this bag doubles the first and halves the second.
    double[][] aligned = odds(false).align(rows, new double[] {0.1, 0.8, 0.1});
    assertThat(aligned[0]).containsExactly(new double[] {1 / 7.0, 2 / 7.0, 4 / 7.0}, within(1e-12));
  }

  @Test
  void theBestAlignedInstanceHasTheBagsOddsOfAnEvent() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 200; trial++) {
      FindingOdds odds = odds(trial % 2 == 0);
      double[][] rows = new double[random.nextInt(1, 9)][];
      Arrays.setAll(rows, r -> probabilities(random));
      double[] bag = probabilities(random);
      ToDoubleFunction<double[]> event =
          p -> p[1] / (odds.classes().multiLabel() ? 1 - p[1] : p[0]);
      assertThat(Arrays.stream(odds.align(rows, bag)).mapToDouble(event).max().orElseThrow())
          .isCloseTo(event.applyAsDouble(bag), within(1e-9));
    }
  }

  private static double[] probabilities(SplittableRandom random) {
    double[] p = random.doubles(3, 0.01, 1).toArray();
    double sum = Arrays.stream(p).sum();
    return Arrays.stream(p).map(x -> x / sum).toArray();
  }
}
