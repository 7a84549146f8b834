package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.inference.Instance;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.training.export.FeatureBags;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MilTest {
  private final Dataset training = FeatureBags.of(1, 120, 0, "none", "a");
  private final Dataset test = FeatureBags.of(2, 40, 0, "none", "a");

  @ParameterizedTest
  @ValueSource(strings = {"none,a", "none,a,b", "none,a,b,a|b"})
  void findsTheBagsAndTheirMarkedInstances(String labels) {
    Dataset unseen = FeatureBags.of(2, 60, 0, labels.split(","));
    try (Model model = Trainer.of("mil").train(FeatureBags.of(1, 160, 0, labels.split(",")))) {
      int rightBags = 0;
      int instances = 0;
      int rightInstances = 0;
      for (Bag bag : unseen.bags()) {
        Prediction prediction = model.predict(bag);
        String label = bag.label().orElseThrow();
        rightBags += prediction.label().equals(label) ? 1 : 0;
        List<Instance> local = prediction.instances();
        for (int t = 0; t < local.size(); t++, instances++) {
          rightInstances +=
              local.get(t).label().equals(t == local.size() - 1 ? label : "none") ? 1 : 0;
        }
      }
      assertThat(rightBags).isGreaterThanOrEqualTo(55);
      assertThat((double) rightInstances / instances).isGreaterThan(0.93);
    }
  }

  @Test
  void anEnsembleSavesAndLoadsAndIgnoresTheRestOfTheBatch(@TempDir Path folder) {
    Trainer trainer =
        Trainer.of("mil").set("aggregation", "gated-attention").set("ensemble", 2).set("epochs", 3);
    try (Model model = trainer.train(training);
        Model again = trainer.train(training)) {
      model.save(folder.resolve("m.biomil"));
      try (Model loaded = Model.load(folder.resolve("m.biomil"))) {
        List<Prediction> together = model.predict(test);
        for (int b = 0; b < 8; b++) {
          Prediction alone = loaded.predict(test.bags().get(b));
          assertThat(alone.probabilities().get("a"))
              .isCloseTo(together.get(b).probabilities().get("a"), within(1e-5));
          assertThat(again.predict(test.bags().get(b)).probabilities())
              .isEqualTo(alone.probabilities());
          assertThat(alone.instances().stream().mapToDouble(i -> i.weight().orElseThrow()).sum())
              .isCloseTo(1, within(1e-5));
        }
      }
    }
  }

  @Test
  void theKernelAloneClassifiesAndSurvivesSaving(@TempDir Path folder) {
    try (Model model = Trainer.of("mil").set("kernel-share", 1).set("epochs", 1).train(training)) {
      model.save(folder.resolve("m.biomil"));
      try (Model loaded = Model.load(folder.resolve("m.biomil"))) {
        assertThat(
                test.bags().stream()
                    .filter(bag -> loaded.predict(bag).label().equals(bag.label().orElseThrow()))
                    .count())
            .isGreaterThanOrEqualTo(36);
        Bag first = test.bags().get(0);
        assertThat(loaded.predict(first).probabilities())
            .isEqualTo(model.predict(first).probabilities());
      }
    }
  }

  @Test
  void namingMaxGivesTheMostAbnormalInstance() {
    try (Model model =
        Trainer.of("mil").set("aggregation", "max").set("epochs", 2).train(training)) {
      for (Prediction bag : model.predict(test)) {
        double most =
            bag.instances().stream()
                .mapToDouble(i -> i.probabilities().get("a"))
                .max()
                .orElseThrow();
        assertThat(bag.probabilities().get("a")).isCloseTo(most, within(1e-6));
      }
    }
  }

  @Test
  void refusesWhatItCannotMean() {
    assertThatThrownBy(() -> Trainer.of("mil").set("prioritised", "c").train(training))
        .hasMessageContaining("unknown prioritised class 'c'");
    assertThatThrownBy(() -> Trainer.of("mil").set("aggregation", "maxx").train(training))
        .hasMessageContaining("did you mean 'max'");
  }
}
