package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.internal.settings.SettingText;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.data.simulate.EcgSimulator;
import org.biomil.data.simulate.MuptSimulator;
import org.biomil.networks.internal.GraphPasses;
import org.biomil.networks.internal.Trainable;
import org.biomil.training.internal.Fitting;
import org.biomil.training.internal.Listeners;
import org.biomil.training.internal.Recipe;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each stand-in for DL4J's passes against those passes. */
class DirectPassesTest {
  @TempDir static Path folder;

  @BeforeAll
  static void simulate() {
    EcgSimulator.defaults().subjects(6).seconds(60).write(folder);
    MuptSimulator.defaults().muscles(24).write(folder);
  }

  @ParameterizedTest
  @CsvSource({
    "lpanet, 50, 2, ensemble=1",
    "lpanet, 1, 2, ensemble=1",
    "lpanet, 23, 3, 'ensemble=1 conv-maps=5,11 conv-widths=7,3 hidden=9'",
    "lpanet, 23, 2, ensemble=1 beat-input=measures",
    "lpanet:paper, 101, 2, ensemble=1",
    "mil, 7, 3, feature-dropout=0.2"
  })
  void giveTheGraphsLossAndGradientOnAnyNumberOfThreads(
      String model, int size, int classes, String settings) {
    intercept(
        model,
        classes,
        settings,
        (graph, batches) -> {
          int[] bags = IntStream.range(0, size).map(b -> b % 24).toArray();
          Trainable.DirectPasses direct = batches.direct(graph, size).orElseThrow();
          // A few steps take the biases off zero.
          IntStream.range(0, 3).forEach(step -> graph.fit(batches.training(bags, step)));
          double loss = GraphPasses.computeGradient(graph, batches.training(bags, 5));
          float[] expected = Heap.copy(graph.getFlattenedGradients());
          float largest = graph.getFlattenedGradients().amaxNumber().floatValue();
          assertThat(largest).isPositive();

          float[] alone = gradient(graph, direct, bags, 1, loss);
          assertThat(alone).containsExactly(expected, within(2e-5f * largest));
          assertThat(gradient(graph, direct, bags, 3, loss)).isEqualTo(alone);
          assertThat(direct.validationLoss(bags))
              .isCloseTo(GraphPasses.validationLoss(graph, batches.validation(bags)), within(1e-5));
        });
  }

  @ParameterizedTest
  @CsvSource({
    "lpanet, 32, ensemble=1 dropout=0.1",
    "lpanet, 32, ensemble=1 conv-pools=2",
    "lpanet, 32, ensemble=1 mean-difference=true",
    "lpanet:paper, 256, batch-norm=true"
  })
  void areNotOfferedForGraphsThatTheyWouldGetWrong(String model, int size, String settings) {
    intercept(
        model, 2, settings, (graph, batches) -> assertThat(batches.direct(graph, size)).isEmpty());
  }

  private static float[] gradient(
      ComputationGraph graph, Trainable.DirectPasses direct, int[] bags, int threads, double loss) {
    int before = Parallel.threads();
    Parallel.setThreads(threads);
    try {
      graph.getFlattenedGradients().assign(Float.NaN);
      assertThat(direct.computeGradient(bags, 5)).isCloseTo(loss, within(1e-5));
      return Heap.copy(graph.getFlattenedGradients());
    } finally {
      Parallel.setThreads(before);
    }
  }

  /** Fits as far as gradient descent, and runs {@code check} in its place. */
  private static void intercept(
      String model,
      int classes,
      String settings,
      BiConsumer<ComputationGraph, Trainable.Batches> check) {
    Recipe recipe = Recipe.of(model);
    for (var setting : SettingText.assignments(settings).entrySet()) {
      recipe = recipe.set(setting.getKey(), setting.getValue());
    }
    List<Bag> bags =
        Datasets.read(folder.resolve(model.equals("mil") ? "bags.csv" : "manifest.csv")).bags();
    Dataset data =
        Dataset.of(
            "bags",
            IntStream.range(0, bags.size())
                .mapToObj(b -> bags.get(b).withLabel(List.of("normal", "a", "b").get(b % classes)))
                .toList());
    Recipe whole = recipe;
    assertThatThrownBy(
            () ->
                Fitting.fit(
                    whole,
                    data,
                    Listeners.none(),
                    run ->
                        (network, schedule) -> {
                          try (Trainable.Batches batches = network.batches(run.bags())) {
                            check.accept(network.graphs().get(0), batches);
                          }
                          throw new CancellationException();
                        }))
        .isInstanceOf(CancellationException.class);
  }
}
