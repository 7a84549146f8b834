package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.biomil.data.Annotation;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Event;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.inference.BeatStream;
import org.biomil.inference.Model;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Chest signals that owe nothing to the project's simulator: two damped rings on gravity and noise.
 */
class ChestHeartbeatTest {
  private static final double RATE = 250;
  private static final Chest TRAINING = Chest.of(1, 16, 0.85, 0.15, 0);
  private static Model model;

  private record Chest(double[] x, List<Annotation> beats) {
    /** The second ring is the taller, and {@code scatter} is the range of each ring's phase. */
    static Chest of(long seed, double seconds, double interval, double noise, double scatter) {
      Random random = new Random(seed);
      double[] x = new double[(int) (seconds * RATE)];
      Arrays.setAll(x, i -> 981 + 8 * Math.sin(1.5 * i / RATE) + noise * random.nextGaussian());
      List<Annotation> beats = new ArrayList<>();
      for (double t = 0.1; t < seconds - 0.2; t += interval * (1 + 0.03 * random.nextGaussian())) {
        beats.add(new Annotation(t, 0, ""));
        ring(x, t + 0.04, 21, 1, scatter * random.nextDouble());
        ring(x, t + 0.4 * Math.sqrt(interval), 34, 1.2, scatter * random.nextDouble());
      }
      return new Chest(x, beats);
    }

    private static void ring(double[] x, double time, double hz, double height, double phase) {
      for (int i = (int) (time * RATE) + 1; i < Math.min(x.length, (time + 0.25) * RATE); i++) {
        double cycles = hz * (i / RATE - time);
        x[i] +=
            height * 5 * cycles * Math.exp(-1.8 * cycles) * Math.sin(2 * Math.PI * cycles + phase);
      }
    }

    Dataset data() {
      Segment all = Segment.of(Recording.of(List.of("z"), RATE, x));
      return Dataset.of("chest", List.of(Bag.of("1", all).withBeats(() -> beats)));
    }
  }

  @BeforeAll
  static void train() {
    model = Trainer.of("dl-fumi").train(TRAINING.data());
  }

  @AfterAll
  static void close() {
    model.close();
  }

  private static void assertFinds(Model model, Chest chest, double least) {
    Map<String, Double> metrics = Evaluation.of(model, chest.data()).metrics();
    assertThat(metrics.get("precision")).as("%s", metrics).isGreaterThanOrEqualTo(least);
    assertThat(metrics.get("recall_all_time")).as("%s", metrics).isGreaterThanOrEqualTo(least);
    assertThat(metrics.get("delay_ms")).as("on the first ring").isBetween(0.0, 150.0);
  }

  @Test
  void findsOneBeatForTwoBurstsAtAnyPace() {
    for (double interval : new double[] {1.4, 0.85, 0.6, 0.4}) {
      assertFinds(model, Chest.of(2, 30, interval, 0.15, 0), 0.97);
    }
  }

  @Test
  void keepsTheEdgesAndTheBeatsAroundAKnock() {
    for (double seconds = 8; seconds < 9; seconds += 0.13) {
      Chest chest = Chest.of(3, seconds, 0.85, 0.15, 0);
      Chest.ring(chest.x(), 4, 25, 30, 0);
      assertThat(model.predict(RATE, chest.x()).measures().get("coverage")).isGreaterThan(0.95);
      assertFinds(model, chest, 0.88);
    }
  }

  @Test
  void readsTheEnvelopeWhereNoWaveformRepeats() {
    try (Model trained =
        Trainer.of("dl-fumi").train(Chest.of(4, 20, 0.9, 0.3, 2 * Math.PI).data())) {
      assertFinds(trained, Chest.of(5, 40, 0.8, 0.3, 2 * Math.PI), 0.95);
    }
  }

  @Test
  void findsFaintBeatsButNotInTheBandThatTheUserNames() {
    Dataset training = Chest.of(6, 30, 0.9, 0.6, 0).data();
    Chest test = Chest.of(7, 40, 0.85, 0.6, 0);
    try (Model free = Trainer.of("dl-fumi").train(training);
        Model named = Trainer.of("dl-fumi").set("low", 0.4).set("high", 4).train(training)) {
      assertFinds(free, test, 0.95);
      assertThat(Evaluation.of(named, test.data()).metrics().get("recall_all_time"))
          .isLessThan(0.7);
    }
    assertThatThrownBy(() -> Trainer.of("dl-fumi").set("high", "wide").train(training))
        .hasMessageContaining("setting high-cut: expected auto or a number from 2 to 90");
  }

  @Test
  void findsNothingOffTheChest() {
    double[] noise = new Random(8).doubles((int) (120 * RATE)).toArray();
    assertThat(model.predict(RATE, noise).events()).isEmpty();
    assertThat(model.predict(RATE, new double[3000]).events()).isEmpty();
    assertThat(model.predict(RATE, new double[1]).events()).isEmpty();
  }

  @Test
  void aSavedModelStreamsTheSameBeats(@TempDir Path folder) {
    double[] x = Chest.of(9, 25, 0.7, 0.15, 0).x();
    model.save(folder.resolve("m"));
    try (Model loaded = Model.load(folder.resolve("m"))) {
      BeatStream stream = BeatStream.of(loaded, RATE);
      List<Event> beats = new ArrayList<>();
      for (int at = 0; at < x.length; at += 125) {
        beats.addAll(stream.push(Arrays.copyOfRange(x, at, at + 125)).beats());
      }
      beats.addAll(stream.finish().beats());
      assertThat(beats).hasSizeGreaterThan(30).isEqualTo(model.predict(RATE, x).events());
    }
  }
}
