package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Features;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.networks.internal.Protocol;
import org.biomil.networks.internal.Settings;
import org.biomil.training.internal.Recipe;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrainerTest {
  private static final Dataset TRAINING = ToyBags.of(60, 1);
  private static final Dataset TEST = ToyBags.of(40, 2);

  @TempDir Path folder;

  private byte[] file(Trainer trainer) throws IOException {
    try (Model model = trainer.train(TRAINING)) {
      model.save(folder.resolve("model"));
    }
    return Files.readAllBytes(folder.resolve("model"));
  }

  @Test
  void theSameSeedGivesTheSameFileOnAnyNumberOfThreads() throws IOException {
    Trainer trainer = ToyBags.quick().set("epochs", 3).set("ensemble", 3).set("validation", 0.2);
    int threads = Parallel.threads();
    try {
      Parallel.setThreads(1);
      byte[] first = file(trainer);
      Parallel.setThreads(2);
      assertThat(file(trainer)).isEqualTo(first);
      assertThat(file(trainer.seed(2))).isNotEqualTo(first);
    } finally {
      Parallel.setThreads(threads);
    }
  }

  @Test
  void resumingGivesTheModelOfAnUninterruptedRun() throws IOException {
    Trainer trainer = ToyBags.quick().set("epochs", 6).set("average-weights", 1);
    Path checkpoint = folder.resolve("checkpoint");
    Listener interruption = (stage, done, total, values) -> assertThat(done).isLessThan(4);
    assertThatThrownBy(() -> trainer.checkpoint(checkpoint).listener(interruption).train(TRAINING))
        .isInstanceOf(AssertionError.class);
    assertThatThrownBy(() -> trainer.seed(9).resume(checkpoint).train(TRAINING))
        .hasMessageContaining("its seed was 1 and is now 9");
    assertThat(file(trainer.resume(checkpoint))).isEqualTo(file(trainer));
  }

  @Test
  void evaluationWarnsOfSubjectsAndBagsSeenInTraining() {
    try (Model model = ToyBags.quick().train(TRAINING)) {
      Evaluation unseen = Evaluation.of(model, TEST);
      assertThat(unseen.warnings()).isEmpty();
      assertThat(unseen.metrics().get("auc")).isGreaterThan(0.95);
      Bag sameSubject = TEST.bags().get(0).withSubject("1-3");
      Bag renamedCopy = Bag.of("copy", TRAINING.bags().get(1).content()).withLabel("sick");
      assertThat(
              Evaluation.of(model, Dataset.of("leaky", List.of(sameSubject, renamedCopy)))
                  .warnings())
          .satisfiesExactly(
              first -> assertThat(first).contains("1 test subject", "(1-3)"),
              second -> assertThat(second).contains("1 test bag", "(copy)"));
    }
  }

  @Test
  void featuresAreMatchedByName() {
    Bag bag = TEST.bags().get(1);
    double[][] rows =
        Arrays.stream(bag.features().rows())
            .map(r -> new double[] {r[2], 99, r[0], r[1]})
            .toArray(double[][]::new);
    try (Model model = ToyBags.quick().set("epochs", 1).train(TRAINING)) {
      assertThat(
              model
                  .predict(
                      bag.withContent(
                          new Features(List.of("Phases", "age", "size", "turns"), rows)))
                  .probabilities())
          .isEqualTo(model.predict(bag).probabilities());
      assertThatThrownBy(
              () ->
                  model.predict(
                      bag.withContent(new Features(List.of("a", "b", "size", "turns"), rows))))
          .hasMessageContaining("lacks 1 of the model's features: phases");
    }
  }

  @Test
  void aModelIsSharedBetweenThreadsUntilItIsClosed() {
    Model model = ToyBags.quick().set("epochs", 1).train(TRAINING);
    List<Map<String, Double>> alone =
        TEST.bags().stream().map(model::predict).map(Prediction::probabilities).toList();
    assertThat(
            TEST.bags().parallelStream()
                .map(model::predict)
                .map(Prediction::probabilities)
                .toList())
        .isEqualTo(alone);
    model.close();
    model.close();
    assertThatThrownBy(() -> model.predict(TEST)).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aDivergingLossIsReported() {
    assertThatThrownBy(() -> ToyBags.quick().set("learning-rate", 1e6).train(TRAINING))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("diverged", "learning-rate");
  }

  @Test
  void mistypedNamesGetASuggestion() throws IOException {
    assertThatThrownBy(() -> Trainer.of("mill")).hasMessageContaining("did you mean 'mil'");
    assertThatThrownBy(() -> Trainer.of("mil").set("epoch", 3))
        .hasMessageContaining("did you mean 'epochs'");
    Path config = Files.writeString(folder.resolve("c.yaml"), "\uFEFFseed: 7\r\nepochs: 3\r\n");
    assertThat(Trainer.of("mil").config(config).settings()).containsEntry("epochs", "3");
    assertThat(Trainer.of("mil").config(config).seed()).isEqualTo(7);
    Files.writeString(config, "epochs: 3\nepochs: 4\n");
    assertThatThrownBy(() -> Trainer.of("mil").config(config))
        .hasMessageContainingAll("c.yaml", "line 2");
  }

  @Test
  void everyPresetNamesOnlyItsFamilysSettings() {
    for (String name : Trainer.models()) {
      Recipe recipe = Recipe.of(name);
      List<String> known =
          new ArrayList<>(Settings.defaults(recipe.family().settingsType()).keySet());
      known.addAll(Settings.defaults(Protocol.class).keySet());
      assertThat(recipe.settings().keySet()).as(name).containsExactlyInAnyOrderElementsOf(known);
      assertThat(Settings.bind(recipe.family().settingsType(), recipe.settings())).isNotNull();
    }
  }
}
