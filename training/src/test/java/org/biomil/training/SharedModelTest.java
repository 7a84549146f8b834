package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.simulate.EcgSimulator;
import org.biomil.inference.Model;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.ScoredBag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SharedModelTest {
  @Test
  void anotherThreadGetsTheSameAnswersWhileTheNetworkIsBusy(@TempDir Path folder) {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "needs two processors");
    EcgSimulator.defaults().subjects(6).seconds(30).write(folder);
    Dataset strips = Datasets.read(folder.resolve("manifest.csv"));
    requireSameFromACopy(Trainer.of("lpanet").set("epochs", 1).set("ensemble", 2), strips);
    for (Trainer trainer : List.of(ToyBags.quick(), Trainer.of("bif"))) {
      requireSameFromACopy(trainer, ToyBags.of(20, 1));
    }
  }

  @Test
  void closingWaitsForACallInProgressAndRefusesLaterOnes() {
    Dataset bags = ToyBags.of(20, 1);
    Model model = ToyBags.quick().train(bags);
    double[][] expected = scores(model, bags);
    CompletableFuture<Void> closed = new CompletableFuture<>();
    Thread closer =
        new Thread(
            () -> {
              model.close();
              closed.complete(null);
            });
    double[][] during =
        FittedModel.of(model)
            .withNetwork(
                network -> {
                  closer.start();
                  while (closer.isAlive() && closer.getState() != Thread.State.WAITING) {
                    Thread.yield();
                  }
                  assertThat(closed).isNotDone();
                  return scores(model, bags);
                });
    closed.join();
    assertThat(during).isDeepEqualTo(expected);
    assertThatThrownBy(() -> model.predict(bags)).hasMessage("the model is closed");
  }

  private static void requireSameFromACopy(Trainer trainer, Dataset data) {
    try (Model model = trainer.train(data)) {
      double[][] beside =
          FittedModel.of(model)
              .withNetwork(
                  busy ->
                      CompletableFuture.supplyAsync(
                              () -> scores(model, data), task -> new Thread(task).start())
                          .join());
      assertThat(beside).as(trainer.name()).isDeepEqualTo(scores(model, data));
    }
  }

  private static double[][] scores(Model model, Dataset data) {
    return model.predict(data).stream()
        .map(prediction -> ((ScoredBag) prediction).scores().bag())
        .toArray(double[][]::new);
  }
}
