package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Event;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.inference.internal.FittedModel;
import org.biomil.networks.internal.Concentration;
import org.biomil.networks.internal.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The three families on two channels of noise, of unequal lengths, that may hold a burst. */
class LpanetTest {
  private static final double RATE = 40;
  private static final Dataset TRAIN = bursts(96, 1, "none", "fast");
  private static final Dataset TEST = bursts(30, 2, "none", "fast");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lpanet",
        "lpanet crop-width=8 residual=true mean-difference=true",
        "lpanet crops=sliding last-crop=false aggregation=attention",
        "lpanet crops=consecutive crop-width=40 readout=flatten aggregation=noisy-or",
        "lpanet crops=count crop-count=6 crop-width=48 readout=average aggregation=max+isr",
        "lpanet crops=peaks crop-width=40 recurrence=scalar",
        "lpanet crops=cycles crop-width=80",
        "lpanet replication=1 offset=1 test-offsets=3 stretch=0.1 polarity=true contamination=0.5",
        "cnn",
        "cnn-lstm"
      })
  void learnsSavesAndIgnoresPadding(String recipe, @TempDir Path folder) {
    try (Model model = trainer(recipe).train(TRAIN)) {
      Evaluation evaluation = Evaluation.of(model, TEST);
      assertThat(evaluation.metrics().get("auc")).isGreaterThan(0.9);
      model.save(folder.resolve("model.biomil"));
      try (Model loaded = Model.load(folder.resolve("model.biomil"))) {
        for (int i = 0; i < 4; i++) {
          assertThat(loaded.predict(TEST.bags().get(i)).probabilities().get("fast"))
              .isCloseTo(evaluation.predictions().get(i).probabilities().get("fast"), within(1e-4));
        }
      }
    }
  }

  @Test
  void findsEachBurstOfALongSignalOnceWithItsClass() {
    double[][] signal = noise(120, new SplittableRandom(3));
    double[] times = IntStream.range(0, 16).mapToDouble(k -> 3 + 7.3 * k).toArray();
    for (int k = 0; k < times.length; k++) {
      addBurst(signal, times[k], k % 2 == 0 ? "fast" : "slow");
    }
    try (Model model =
        trainer("lpanet epochs=15").train(bursts(120, 1, "none", "fast", "slow", "fast|slow"))) {
      List<Event> events = model.predict(RATE, signal).events();
      assertThat(events).hasSize(times.length);
      for (int k = 0; k < times.length; k++) {
        assertThat(events.get(k).time()).isCloseTo(times[k], within(0.5));
        assertThat(events.get(k).label()).isEqualTo(k % 2 == 0 ? "fast" : "slow");
      }
    }
  }

  @Test
  void learnsWhichClassIsAStateAndShowsWhereItHolds() {
    SplittableRandom random = new SplittableRandom(5);
    String[] labels = {"none", "fast", "hum"};
    List<Bag> bags = new ArrayList<>();
    for (int b = 0; b < 120; b++) {
      double[][] signal = noise(5, random);
      if (b % 3 == 1) {
        addBurst(signal, random.nextDouble(0.5, 4.5), "fast");
      } else if (b % 3 == 2) {
        addHum(signal, 0, 5);
      }
      bags.add(bag(b, signal, labels[b % 3]));
    }
    double[][] signal = noise(60, random);
    addHum(signal, 21, 38);
    addBurst(signal, 50, "fast");
    try (Model model = trainer("lpanet epochs=15").train(Dataset.of("mixed", bags))) {
      Map<String, Concentration> found = FittedModel.of(model).withNetwork(Network::concentrations);
      assertThat(found.get("hum").state()).isTrue();
      assertThat(found.get("fast").state()).isFalse();
      Prediction prediction = model.predict(RATE, signal);
      assertThat(prediction.events())
          .anyMatch(e -> Math.abs(e.time() - 50) < 0.5)
          .allMatch(e -> e.label().equals("fast"));
      assertThat(prediction.episodes().stream().filter(e -> e.label().equals("hum")))
          .singleElement()
          .satisfies(
              e ->
                  assertThat(new double[] {e.start(), e.end()})
                      .containsExactly(new double[] {21, 38}, within(2.0)));
    }
  }

  private static void addHum(double[][] signal, double from, double to) {
    for (int i = (int) (from * RATE); i < to * RATE; i++) {
      signal[0][i] += 1.5 * Math.sin(2 * Math.PI * 6 * i / RATE);
    }
  }

  @Test
  void keepsTheLevelOfASignalOnlyWhereItTellsTheClassesApart() {
    for (boolean telling : new boolean[] {true, false}) {
      SplittableRandom random = new SplittableRandom(4);
      List<Bag> bags =
          IntStream.range(0, 40)
              .mapToObj(
                  b -> {
                    double[][] signal = noise(2, random);
                    double level = 100 + (telling ? b % 2 : random.nextGaussian());
                    Arrays.setAll(signal[0], i -> signal[0][i] + level);
                    return bag(b, signal, b % 2 == 0 ? "none" : "high");
                  })
              .toList();
      try (Model model = trainer("lpanet epochs=1").train(Dataset.of("levels", bags))) {
        assertThat(model.settings()).containsEntry("normalization", telling ? "none" : "center");
      }
    }
  }

  @Test
  void thePaperPresetsHaveThePapersSizes() {
    int trunk = (2 * 21 + 1) * 6 + (6 * 13 + 1) * 7 + (7 * 9 + 1) * 5;
    assertThat(parameters("lpanet:paper")).isEqualTo(trunk + (5 * 4 + 1) * 50 + 51);
    assertThat(parameters("cnn:paper")).isEqualTo(trunk + (5 * 11 + 1) * 50 + 51);
    assertThat(parameters("cnn-lstm:paper")).isEqualTo(trunk + 4 * (5 + 50 + 1) * 50 + 51);
  }

  @Test
  void theSameSeedGivesTheSameModelAndEightCropsMakeItsAnswer() {
    Trainer trainer = trainer("lpanet:paper epochs=2");
    try (Model first = trainer.train(TEST);
        Model second = trainer.train(TEST);
        Model other = trainer.seed(2).train(TEST)) {
      Prediction prediction = first.predict(TRAIN.bags().get(0));
      assertThat(prediction.probabilities())
          .isEqualTo(second.predict(TRAIN.bags().get(0)).probabilities())
          .isNotEqualTo(other.predict(TRAIN.bags().get(0)).probabilities());
      assertThat(prediction.instances()).hasSize(8);
    }
  }

  @Test
  void settingsThatCannotWorkAreRefused() {
    assertRefused("lpanet:paper crop-width=100", "at least 252 samples");
    assertRefused("lpanet crops=beats rate=20", "50 to 2000 Hz");
    assertRefused("lpanet offset=0 test-offsets=3", "needs an offset");
    assertRefused("lpanet rate=1000000", "biomil windows");
  }

  private static void assertRefused(String recipe, String message) {
    assertThatThrownBy(() -> trainer(recipe).train(TEST))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private static long parameters(String name) {
    try (Model model = trainer(name + " epochs=1").train(TEST)) {
      return FittedModel.of(model).withNetwork(network -> network.graphs().get(0).numParams());
    }
  }

  private static Trainer trainer(String recipe) {
    String[] words = recipe.split(" ");
    Trainer trainer = Trainer.of(words[0]).set("epochs", 8).set("ensemble", 1).set("validation", 0);
    for (String setting : Arrays.copyOfRange(words, 1, words.length)) {
      trainer =
          trainer.set(
              setting.substring(0, setting.indexOf('=')),
              setting.substring(setting.indexOf('=') + 1));
    }
    return trainer;
  }

  private static Dataset bursts(int count, long seed, String... labels) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Bag> bags =
        IntStream.range(0, count)
            .mapToObj(
                b -> {
                  double seconds = random.nextDouble(4, 6);
                  double[][] signal = noise(seconds, random);
                  String label = labels[b % labels.length];
                  for (String kind : List.of("fast", "slow")) {
                    if (label.contains(kind)) {
                      addBurst(signal, random.nextDouble(0.5, seconds - 0.5), kind);
                    }
                  }
                  return bag(b + 1000 * (int) seed, signal, label);
                })
            .toList();
    return Dataset.of("bursts", bags);
  }

  private static Bag bag(int id, double[][] signal, String label) {
    return Bag.of("b" + id, Segment.of(Recording.of(List.of("x", "y"), RATE, signal)))
        .withLabel(label)
        .withSubject("s" + id);
  }

  private static double[][] noise(double seconds, SplittableRandom random) {
    double[][] signal = new double[2][(int) (seconds * RATE)];
    Arrays.stream(signal).forEach(channel -> Arrays.setAll(channel, i -> random.nextGaussian()));
    return signal;
  }

  private static void addBurst(double[][] signal, double time, String kind) {
    double hertz = kind.equals("fast") ? 11 : 4;
    for (int i = 0; i < signal[1].length; i++) {
      double lag = i / RATE - time;
      signal[1][i] += 5 * Math.exp(-lag * lag / 0.08) * Math.sin(2 * Math.PI * hertz * lag);
    }
  }
}
