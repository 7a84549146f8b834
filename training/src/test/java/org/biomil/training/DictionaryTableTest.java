package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Features;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DictionaryTableTest {
  private static final List<String> CLASSES = List.of("normal", "a", "b");

  /** The second instance of a bag with a finding is raised in four features of that finding. */
  private static Dataset bags(long seed) {
    Random random = new Random(seed);
    List<Bag> bags = new ArrayList<>();
    for (int b = 0; b < 90; b++) {
      double[][] rows = new double[2 + random.nextInt(3)][];
      Arrays.setAll(rows, i -> random.doubles(24, -1, 1).toArray());
      for (int f = 0; f < 4 && b % 3 > 0; f++) {
        rows[1][4 * (b % 3) + f] += 5;
      }
      bags.add(Bag.of(seed + "-" + b, new Features(List.of(), rows)).withLabel(CLASSES.get(b % 3)));
    }
    return Dataset.of("table", bags);
  }

  @Test
  void findsTheClassAndItsInstanceAfterSaving(@TempDir Path folder) {
    Dataset test = bags(2);
    for (String name : List.of("dl-fumi", "em-dd")) {
      try (Model trained = Trainer.of(name).train(bags(1))) {
        trained.save(folder.resolve("m"));
        try (Model loaded = Model.load(folder.resolve("m"))) {
          assertThat(Evaluation.of(loaded, test).metrics().get("accuracy"))
              .as(name)
              .isGreaterThan(0.85);
          Prediction second = loaded.predict(test).get(1);
          assertThat(second.probabilities())
              .isEqualTo(trained.predict(test).get(1).probabilities());
          assertThat(second.instances().get(1).label()).isEqualTo("a");
          assertThat(second.instances().get(0).label()).isEqualTo("normal");
        }
      }
    }
  }
}
