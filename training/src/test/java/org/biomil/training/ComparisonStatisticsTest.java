package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Features;
import org.biomil.data.internal.splits.Split;
import org.biomil.data.internal.splits.Splitter;
import org.biomil.inference.Prediction;
import org.junit.jupiter.api.Test;

class ComparisonStatisticsTest {
  private static Bag bag(int id, String label, double value) {
    return Bag.of("b" + id, new Features(List.of("x"), new double[][] {{value}})).withLabel(label);
  }

  /** 100 subjects far apart by class, of whom 5 normal and 15 sick ones have the wrong label. */
  private static Dataset mislabelled(int bagsPerSubject) {
    List<Bag> bags = new ArrayList<>();
    for (int i = 0; i < 100 * bagsPerSubject; i++) {
      int s = i % 100;
      boolean high = s < 5 || s >= 65;
      bags.add(
          bag(i, s < 50 ? "normal" : "sick", (high ? 10 : 0) + Math.sin(i)).withSubject("s" + s));
    }
    return Dataset.of("mislabelled", bags);
  }

  @Test
  void intervalsFollowTheNumberOfSubjectsNotOfBagsOrRepeats() {
    Comparison.Result result =
        CrossValidation.folds(4)
            .repeats(2)
            .compare(mislabelled(4), Trainer.of("nddf:bayes"))
            .results()
            .get(0);
    assertThat(result.metrics().get("class_accuracy_product")).isCloseTo(0.9 * 0.7, within(1e-9));
    double half = 1.96 * Math.sqrt(0.8 * 0.2 / 100);
    assertThat(result.intervals().get("accuracy").lower()).isCloseTo(0.8 - half, within(0.015));
    assertThat(result.intervals().get("accuracy").upper()).isCloseTo(0.8 + half, within(0.015));
  }

  @Test
  void mcNemarCountsEachRepeatOnItsOwn() {
    Dataset data = mislabelled(1);
    Comparison comparison =
        CrossValidation.folds(4)
            .repeats(2)
            .compare(
                data, Trainer.of("nddf:bayes").set("threshold", 0.001), Trainer.of("nddf:bayes"));
    assertThat(comparison.results().get(0).predictions().get(1))
        .extracting(Prediction::label)
        .containsOnly("sick");
    assertThat(comparison.mcNemar(0, 1)).containsExactly(new McNemar(45, 15), new McNemar(45, 15));
  }

  @Test
  void roundRobinDealsEachClassInOrder() {
    List<Bag> bags =
        IntStream.range(0, 7).mapToObj(i -> bag(i, i % 2 == 0 ? "normal" : "sick", i)).toList();
    assertThat(new Splitter(bags).roundRobin(3).stream().map(Split::heldOut))
        .containsExactly(new int[] {0, 5, 6}, new int[] {1, 2}, new int[] {3, 4});
  }

  @Test
  void stabilityMatchesAWorkedExample() {
    double[] values = {0, 4, 2, 6, 10, 10.5, 14, 14.5};
    List<Bag> bags =
        IntStream.range(0, 8).mapToObj(i -> bag(i, i < 4 ? "normal" : "sick", values[i])).toList();
    List<FeatureStability> rows =
        CrossValidation.roundRobin(2)
            .compare(Dataset.of("few", bags), Trainer.of("nddf:vote"))
            .featureStability();
    // The normal training sides are {4, 6} and {0, 2}, and the sick ones {10.5, 14.5} and {10, 14}.
    assertThat(rows.get(0).mean()).isEqualTo(3);
    assertThat(rows.get(0).psi()).isCloseTo(2, within(1e-12));
    assertThat(rows.get(1).t()).isCloseTo(9.25 / Math.sqrt((2 + 8) / 2.0), within(1e-12));
    Map.of(
            0.17,
            new double[] {5.923 - 5.883, 0.555, 0.485},
            1.65,
            new double[] {25.516 - 17.745, 13.701, 5.753})
        .forEach(
            (printed, row) ->
                assertThat(StabilityTable.t(row[0], row[1], row[2], 10))
                    .isCloseTo(printed, within(0.005)));
  }
}
