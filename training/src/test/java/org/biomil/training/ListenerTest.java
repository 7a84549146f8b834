package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.biomil.data.Dataset;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.deeplearning4j.optimize.listeners.CollectScoresListener;
import org.deeplearning4j.optimize.listeners.PerformanceListener;
import org.deeplearning4j.optimize.listeners.ScoreIterationListener;
import org.junit.jupiter.api.Test;

class ListenerTest {
  private static final Dataset BAGS = ToyBags.of(40, 1);
  private static final Trainer PAIR =
      ToyBags.quick()
          .set("kernel-share", 0)
          .set("ensemble", 2)
          .set("validation", 0.5)
          .set("threshold", "f1")
          .set("decay", "constant")
          .set("batch-size", 64);

  private static List<Map<String, Double>> answers(Trainer trainer) {
    try (Model model = trainer.train(BAGS)) {
      assertThat(model.threshold().orElseThrow()).isNotEqualTo(0.5);
      return model.predict(BAGS).stream().map(Prediction::probabilities).toList();
    }
  }

  @Test
  void aStoppedEnsembleIsTheCalibratedModelOfThatManyEpochs() {
    List<String> heard = new ArrayList<>();
    Trainer stopped =
        PAIR.listener((stage, done, total, values) -> heard.add(stage))
            .listener(Listener.stopWhen(values -> heard.size() > 4));
    assertThat(answers(stopped)).isEqualTo(answers(PAIR.set("epochs", 3)));
    assertThat(heard).hasSize(6);
  }

  @Test
  void dl4jListenersHearOfEveryStepOfEveryMemberAndChangeNothing() {
    CollectScoresListener scores = new CollectScoresListener(1);
    List<Double> losses = new ArrayList<>();
    int threads = Parallel.threads();
    try {
      Parallel.setThreads(2);
      Trainer heard =
          PAIR.listener(scores)
              .listener(new ScoreIterationListener(5))
              .listener(new PerformanceListener(5, true))
              .listener((stage, done, total, values) -> losses.add(values.get("loss")));
      assertThat(answers(heard)).isEqualTo(answers(PAIR));
    } finally {
      Parallel.setThreads(threads);
    }
    assertThat(scores.getListIteration().toIntArray())
        .hasSize(20)
        .startsWith(0, 0, 1, 1)
        .endsWith(9, 9);
    assertThat(Arrays.stream(scores.getListScore().toDoubleArray()).sum())
        .isCloseTo(losses.stream().mapToDouble(loss -> loss).sum(), within(1e-9));
  }

  @Test
  void searchAndCrossValidationCombineListenersAndASearchCanBeStopped() {
    List<String> heard = new ArrayList<>();
    Listener log = (stage, done, total, values) -> heard.add(stage);
    Trainer trainer = Trainer.of("nddf");
    Search search =
        Search.trials(9).listener(log).listener(Listener.stopWhen(values -> heard.size() == 2));
    assertThat(search.run(trainer, BAGS).trials()).hasSize(2);
    CrossValidation.folds(2).listener(log).listener(log).compare(BAGS, trainer);
    assertThat(heard).containsExactly("trials", "trials", "nddf", "nddf", "nddf", "nddf");
  }
}
