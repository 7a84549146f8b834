package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.inference.Instance;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.inference.internal.FittedModel;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The task: a severity from 0.5 to 5.5 sets the frequency of a noisy sine. */
class BioeNetTest {
  private static final double RATE = 100;
  private static final List<String> NAMES =
      List.of("normal", "slight", "mild", "moderate", "severe");
  private static final Trainer SMALL = Trainer.of("bioenet").set("maps", "8,8,8").set("epochs", 25);
  private static final Dataset TRAINING = data(1, 300, x -> NAMES.get((int) Math.round(x) - 1));
  private static final Dataset TRUTH = data(2, 100, Double::toString);
  private static final Map<String, Double> LOGGED = new HashMap<>();
  private static Model model;

  @BeforeAll
  static void train() {
    model = SMALL.listener((stage, done, total, values) -> LOGGED.putAll(values)).train(TRAINING);
  }

  @AfterAll
  static void close() {
    model.close();
  }

  private static double[] tremor(double severity, int samples, Random random) {
    double phase = random.nextDouble(7);
    return IntStream.range(0, samples)
        .mapToDouble(
            i ->
                Math.sin(phase + 2 * Math.PI * (3 + 2 * severity) * i / RATE)
                    + 0.1 * random.nextGaussian())
        .toArray();
  }

  private static Bag bag(int id, String label, double[] signal) {
    return Bag.of("b" + id, Segment.of(Recording.of(List.of("x"), RATE, signal)))
        .withLabel(label)
        .withSubject("s" + id);
  }

  private static Dataset data(long seed, int count, DoubleFunction<String> label) {
    Random random = new Random(seed);
    List<Bag> bags = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double severity = random.nextDouble(0.5, 5.5);
      bags.add(
          bag(
              (int) seed * 1000 + i,
              label.apply(severity),
              tremor(severity, random.nextInt(80, 200), random)));
    }
    return Dataset.of("tremor", bags);
  }

  @Test
  void estimatesMoreFinelyThanItsLabelsAndLogsEachTerm() {
    Map<String, Double> metrics = Evaluation.of(model, TRUTH).metrics();
    // The right grade alone scores 0.25.
    assertThat(metrics.get("mae")).isLessThan(0.15);
    assertThat(metrics.get("inversions")).isLessThan(0.04);
    assertThat(metrics.get("coverage")).isGreaterThan(0.8);
    assertThat(metrics.get("interval_width")).isLessThan(1.5);
    assertThat(LOGGED).containsKeys("slack-l1", "mmd", "kurtosis");
  }

  @Test
  void trainingThroughSameDiffGivesTheModelOfTheClosedForms() {
    Trainer brief = SMALL.set("epochs", 2).set("loss", "restoration");
    double[] signal = tremor(3, 150, new Random(3));
    try (Model closed = brief.train(TRAINING);
        Model byGraph = brief.set("samediff", true).train(TRAINING)) {
      assertThat(graphJson(byGraph)).contains("\"sameDiff\" : true");
      assertThat(graphJson(closed)).doesNotContain("sameDiff");
      assertThat(byGraph.predict(RATE, signal).value())
          .isCloseTo(closed.predict(RATE, signal).value(), within(1e-4));
    }
  }

  private static String graphJson(Model trained) {
    return FittedModel.of(trained).withNetwork(n -> n.graphs().get(0).getConfiguration().toJson());
  }

  @Test
  void metricsFollowTheirDefinitions() {
    double[] signal = tremor(3, 150, new Random(3));
    double estimate = model.predict(RATE, signal).value();
    List<Bag> bags =
        List.of(
            bag(1, Double.toString(estimate + 0.1), signal),
            bag(2, Double.toString(estimate - 0.9), signal));
    Map<String, Double> metrics = Evaluation.of(model, Dataset.of("two", bags)).metrics();
    assertThat(metrics.get("mae")).isCloseTo(0.5, within(1e-9));
    assertThat(metrics.get("rmse")).isCloseTo(Math.sqrt(0.41), within(1e-9));
    assertThat(metrics)
        .containsAllEntriesOf(
            Map.of(
                "within_half_grade",
                0.5,
                "within_one_grade",
                1.0,
                "accuracy",
                0.5,
                "precision_mild",
                0.5,
                "recall_mild",
                1.0,
                "recall_slight",
                0.0))
        .doesNotContainKey("recall_severe");
  }

  @Test
  void followsALongRecordingOverTime() {
    Random random = new Random(4);
    double[] signal = tremor(1.8, 200_000, random);
    System.arraycopy(tremor(4.3, 100_000, random), 0, signal, 100_000, 100_000);
    Prediction prediction = model.predict(RATE, signal);
    List<Instance> windows = prediction.instances();
    assertThat(prediction.value()).isCloseTo(3.05, within(0.25));
    assertThat(windows.get(windows.size() - 1).span().orElseThrow().end())
        .isCloseTo(2000, within(1e-6));
    for (Instance window : windows) {
      double start = window.span().orElseThrow().start();
      if (Math.abs(start - 1000) > 2) {
        assertThat(window.value())
            .isCloseTo(start < 1000 ? 1.8 : 4.3, within(0.6))
            .isBetween(window.lower(), window.upper());
      }
    }
  }

  @Test
  void answersForTinySignalsButNotForFlatOrEmptyOnes() {
    assertThat(model.predict(RATE, new double[] {1, 2, 4}).value()).isBetween(0.5, 5.5);
    for (double[] signal : new double[][] {{1}, new double[500], {Double.NaN, Double.NaN}}) {
      assertThat(model.predict(RATE, signal).value()).isNaN();
    }
  }

  @Test
  void everyLossAndThePaperPresetRepeatBySeedAndSurviveSaving(@TempDir Path folder) {
    Dataset few = data(5, 16, x -> Long.toString(10 * Math.round(x)));
    List<Trainer> trainers =
        new ArrayList<>(List.of(SMALL, Trainer.of("bioenet:paper").set("window-samples", 32)));
    List.of("l1", "l2", "immediate-threshold", "all-threshold")
        .forEach(loss -> trainers.add(SMALL.set("loss", loss)));
    Path file = folder.resolve("m.biomil");
    for (Trainer trainer : trainers) {
      try (Model first = trainer.set("epochs", 2).train(few)) {
        first.save(file);
      }
      try (Model second = trainer.set("epochs", 2).train(few);
          Model loaded = Model.load(file)) {
        assertThat(loaded.predict(few).stream().map(p -> List.of(p.value(), p.lower(), p.upper())))
            .containsExactlyElementsOf(
                second.predict(few).stream()
                    .map(p -> List.of(p.value(), p.lower(), p.upper()))
                    .toList());
      }
    }
  }

  @Test
  void keepsTheAmplitudeWhenTheLabelsDependOnIt(@TempDir Path folder) {
    Random random = new Random(6);
    List<Bag> bags = new ArrayList<>();
    for (int i = 0; i < 150; i++) {
      double gain = random.nextDouble(500, 3500);
      bags.add(
          bag(
              i,
              Long.toString(Math.round(gain / 1000)),
              random.doubles(200, -gain, gain).toArray()));
    }
    try (Model trained = SMALL.train(Dataset.of("gains", bags))) {
      trained.save(folder.resolve("m.biomil"));
    }
    try (Model amplitude = Model.load(folder.resolve("m.biomil"))) {
      assertThat(amplitude.predict(RATE, random.doubles(2000, -2700, 2700).toArray()).value())
          .isCloseTo(2.7, within(0.25));
    }
  }

  @Test
  void fallsBackOnL1WhenGradesAreNoisyUnlessTheLossIsNamed(@TempDir Path folder) {
    Random rater = new Random(7);
    Dataset noisy =
        data(7, 120, x -> NAMES.get(rater.nextBoolean() ? rater.nextInt(5) : (int) (x - 0.5)));
    Trainer brief = SMALL.set("epochs", 3);
    Path checkpoint = folder.resolve("run.checkpoint");
    double l1 = estimate(brief.set("loss", "l1"), noisy);
    assertThat(estimate(brief.checkpoint(checkpoint), noisy)).isEqualTo(l1);
    assertThat(estimate(brief.resume(checkpoint), noisy)).isEqualTo(l1);
    assertThat(estimate(brief.set("loss", "restoration"), noisy)).isNotEqualTo(l1);
  }

  private static double estimate(Trainer trainer, Dataset data) {
    try (Model trained = trainer.train(data)) {
      return trained.predict(TRUTH.bags().get(0)).value();
    }
  }

  @Test
  void refusesBadSettings() {
    assertThatThrownBy(() -> SMALL.set("epochs", "0").train(TRAINING))
        .hasMessageContaining("epochs");
    assertThatThrownBy(() -> SMALL.set("grades", "normal,severe").train(TRAINING))
        .hasMessageContaining("[normal, severe]");
  }
}
