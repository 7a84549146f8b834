package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Features;
import org.biomil.inference.Prediction;
import org.junit.jupiter.api.Test;

class CrossValidationTest {
  @Test
  void predictsEveryBagOnceInEachRepeatAndTellsVariantsApart() {
    Dataset data = ToyBags.of(40, 1);
    Trainer quick = ToyBags.quick().set("epochs", 5);
    Comparison comparison =
        CrossValidation.folds(3)
            .repeats(2)
            .compare(data, quick.set("aggregation", "max"), quick.set("aggregation", "mean"));
    assertThat(comparison.results())
        .extracting(Comparison.Result::model)
        .containsExactly("mil aggregation=max", "mil aggregation=mean");
    Comparison.Result result = comparison.results().get(0);
    assertThat(result.metrics().get("auc")).isGreaterThan(0.9);
    assertThat(result.spread()).containsKey("auc");
    assertThat(result.predictions())
        .hasSize(2)
        .allSatisfy(
            repeat ->
                assertThat(repeat)
                    .extracting(Prediction::id)
                    .isEqualTo(data.bags().stream().map(Bag::id).toList()));
  }

  /**
   * Each subject's bags are near copies with one label, drawn at random. A model that met any of a
   * test subject's bags would score almost 1.
   */
  @Test
  void shuffledLabelsScoreAtChance() {
    Random random = new Random(1);
    List<String> labels = new ArrayList<>(Collections.nCopies(40, "healthy"));
    labels.addAll(Collections.nCopies(40, "sick"));
    Collections.shuffle(labels, random);
    List<Bag> bags = new ArrayList<>();
    for (int subject = 0; subject < labels.size(); subject++) {
      double[] centre = random.doubles(20).toArray();
      for (int copy = 0; copy < 3; copy++) {
        double[] row = centre.clone();
        row[0] += 0.001 * copy;
        bags.add(
            Bag.of(subject + "/" + copy, new Features(List.of(), new double[][] {row}))
                .withLabel(labels.get(subject)));
      }
    }
    List<Bag> named = bags.stream().map(bag -> bag.withSubject(bag.id().split("/")[0])).toList();
    assertThat(auc(named)).isBetween(0.3, 0.7);
    assertThat(auc(bags)).as("without subjects, the copies leak").isGreaterThan(0.8);
  }

  private static double auc(List<Bag> bags) {
    Trainer memoriser = ToyBags.quick().set("validation", 0).set("epochs", 25);
    return CrossValidation.folds(4)
        .compare(Dataset.of("shuffled", bags), memoriser)
        .results()
        .get(0)
        .metrics()
        .get("auc");
  }
}
