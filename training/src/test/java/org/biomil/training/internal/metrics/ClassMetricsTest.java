package org.biomil.training.internal.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.data.Annotation;
import org.biomil.data.Bag;
import org.biomil.data.Event;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.inference.internal.Decision;
import org.biomil.inference.internal.ScoredBag;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Target;
import org.junit.jupiter.api.Test;

class ClassMetricsTest {
  private static final Target.Classes CLASSES = new Target.Classes(List.of("no", "pvc"), false);
  private static final Recording RECORDING = Recording.of(List.of("x"), 1, new double[100]);

  private static Outcome outcome(int strip, String label, double p, Event... events) {
    Scores scores =
        new Scores(
            new double[] {1 - p, p},
            Scores.Instances.of(new double[0][]),
            List.of(events),
            List.of(),
            Map.of());
    Bag bag = Bag.of("b", new Segment(RECORDING, 10 * strip, 10 * strip + 10)).withLabel(label);
    return new Outcome(bag, new ScoredBag("b", CLASSES, Decision.PLAIN, scores));
  }

  @Test
  void matchesAnExampleWorkedByHand() {
    List<Outcome> outcomes =
        List.of(
            outcome(0, "pvc", 0.95),
            outcome(1, "no", 0.75),
            outcome(2, "pvc", 0.65),
            outcome(3, "pvc", 0.35),
            outcome(4, "no", 0.15),
            outcome(5, "no", 0.15),
            outcome(6, "no", 0.05));
    Map<String, Double> metrics = Metrics.of(CLASSES, outcomes);
    Map.of(
            "accuracy",
            5 / 7.0,
            "sensitivity",
            2 / 3.0,
            "specificity",
            3 / 4.0,
            "precision",
            2 / 3.0,
            "f1",
            2 / 3.0,
            "f1_no",
            3 / 4.0,
            "auc",
            10 / 12.0,
            "pr_auc",
            (1 + 2 / 3.0 + 3 / 4.0) / 3,
            "calibration_error",
            (0.05 + 0.75 + 0.35 + 0.65 + 0.3 + 0.05) / 7)
        .forEach(
            (name, value) ->
                assertThat(metrics.get(name)).as(name).isCloseTo(value, within(1e-12)));
    assertThat(ClassMetrics.confusion(CLASSES, outcomes))
        .isEqualTo(Map.of("no", Map.of("no", 3, "pvc", 1), "pvc", Map.of("no", 1, "pvc", 2)));
  }

  @Test
  void leavesOutWhatOneClassCannotDefine() {
    assertThat(Metrics.of(CLASSES, List.of(outcome(0, "no", 0.1))))
        .containsEntry("accuracy", 1.0)
        .doesNotContainKeys("auc", "sensitivity");
  }

  @Test
  void rocAreaIsTheShareOfRightlyOrderedPairsWithTiesAsHalves() {
    Random random = new Random(1);
    for (int run = 0; run < 20; run++) {
      double[] scores = random.ints(40, 0, 8).asDoubleStream().toArray();
      boolean[] truth = new boolean[40];
      IntStream.range(0, 40).forEach(i -> truth[i] = i == 0 || (i > 1 && random.nextBoolean()));
      List<Double> pairs = new ArrayList<>();
      for (int i = 0; i < 40; i++) {
        for (int j = 0; j < 40; j++) {
          if (truth[i] && !truth[j]) {
            pairs.add((1 + Math.signum(scores[i] - scores[j])) / 2);
          }
        }
      }
      assertThat(Ranking.of(scores, truth).rocArea())
          .isCloseTo(pairs.stream().mapToDouble(x -> x).average().orElseThrow(), within(1e-12));
    }
  }

  @Test
  void eventsMatchOneToOneAgainstTheSymbolThatExplainsTheLabels() {
    List<Annotation> beats =
        List.of(
            new Annotation(1, 0, "N"),
            new Annotation(2, 0, "V"),
            new Annotation(5, 0, "V"),
            new Annotation(7, 0, "F"),
            new Annotation(12, 0, "N"));
    List<Outcome> outcomes =
        List.of(
                outcome(
                    0,
                    "pvc",
                    0.9,
                    new Event(1.9, "pvc", 0.9),
                    new Event(2.1, "pvc", 0.9),
                    new Event(5.16, "pvc", 0.9)),
                outcome(1, "no", 0.1, new Event(12, "pvc", 0.1)),
                outcome(2, "pvc", 0.9))
            .stream()
            .map(
                o ->
                    new Outcome(
                        o.bag().withBeats(() -> with(beats, new Annotation(25, 0, "V"))),
                        o.prediction()))
            .toList();
    assertThat(Metrics.of(CLASSES, outcomes))
        .containsEntry("event_precision", 1 / 3.0)
        .containsEntry("event_sensitivity", 1 / 3.0);
  }

  private static List<Annotation> with(List<Annotation> beats, Annotation last) {
    List<Annotation> all = new ArrayList<>(beats);
    all.add(last);
    return all;
  }

  @Test
  void matchingFindsTheMostPairsWhereTheNearestWouldNot() {
    assertThat(Matching.of(new double[] {0, 0.2}, new double[] {0.14, 0.35}, 0.15).detectedFor())
        .containsExactly(0, 1);
  }
}
