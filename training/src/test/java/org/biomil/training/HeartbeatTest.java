package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Event;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.inference.BeatStream;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Signals that owe nothing to the project's simulator: wavelets on breathing and white noise. */
class HeartbeatTest {
  private static final double RATE = 128;
  private static final Random RANDOM = new Random(1);
  private static final Sleeper TRAINING =
      sleeper(60, RATE, 1, () -> 0.9 + 0.04 * RANDOM.nextGaussian());
  private static Model model;

  private record Sleeper(double rate, double[][] x, List<Annotation> beats) {
    Dataset data() {
      Segment all = Segment.of(Recording.of(List.of("a", "b", "c"), rate, x));
      return Dataset.of("sleeper", List.of(Bag.of("1", all).withBeats(() -> beats)));
    }

    void fill(int channel, double from, double to, DoubleSupplier value) {
      for (int i = (int) (from * rate); i < to * rate; i++) {
        x[channel][i] = value.getAsDouble();
      }
    }
  }

  private static Sleeper sleeper(
      double seconds, double rate, double gain, DoubleSupplier interval) {
    Random random = new Random(2);
    double[] gains = {1, -0.6, 0.4};
    double[][] x = new double[3][(int) (seconds * rate)];
    for (double[] channel : x) {
      Arrays.setAll(
          channel, i -> gain * (50 + 5 * Math.sin(1.6 * i / rate) + 0.15 * random.nextGaussian()));
    }
    List<Annotation> beats = new ArrayList<>();
    for (double t = 0.6; t < seconds - 0.5; t += interval.getAsDouble()) {
      beats.add(new Annotation(t - 0.22 + 0.01 * random.nextGaussian(), 0, ""));
      for (int c = 0; c < x.length; c++) {
        for (int i = (int) ((t - 0.3) * rate); i < (t + 0.4) * rate; i++) {
          double u = i / rate - t - 0.02 * c;
          x[c][i] +=
              gain
                  * gains[c]
                  * Math.cos(35 * u)
                  * Math.exp(-Math.pow(u / (u < 0 ? 0.08 : 0.14), 2));
        }
      }
    }
    return new Sleeper(rate, x, beats);
  }

  private static Sleeper steady(double seconds) {
    return sleeper(seconds, RATE, 1, () -> 0.8);
  }

  @BeforeAll
  static void train() {
    model = Trainer.of("dl-fumi").train(TRAINING.data());
  }

  @AfterAll
  static void close() {
    model.close();
  }

  @Test
  void followsAnyPaceRateAndAmplitude() {
    Random random = new Random(3);
    List<Sleeper> sleepers =
        List.of(
            sleeper(40, 50, 1e-6, () -> 1.5),
            sleeper(40, 333, -1e5, () -> 1 / 3.0),
            sleeper(40, RATE, 1, () -> random.nextDouble(0.45, 1.3)));
    for (Sleeper sleeper : sleepers) {
      Map<String, Double> metrics = Evaluation.of(model, sleeper.data()).metrics();
      assertThat(metrics.get("f1")).as("%s", metrics).isGreaterThan(0.98);
      assertThat(metrics.get("coverage")).as("%s", metrics).isGreaterThan(0.95);
      assertThat(metrics.get("interval_error_ms")).as("%s", metrics).isLessThan(25);
    }
  }

  @Test
  void marksMovementAnEmptyBedAndDeadChannels() {
    Random random = new Random(4);
    Sleeper night = steady(200);
    for (int c = 0; c < 3; c++) {
      night.fill(c, 20, 26, () -> 50 + 20 * random.nextGaussian());
      night.fill(c, 50, 90, () -> 50 + 0.15 * random.nextGaussian());
      night.fill(c, 110, 118, () -> 50);
      night.fill(c, 140, 142, () -> Double.NaN);
    }
    night.fill(0, 160, 200, () -> 0);
    Prediction prediction = model.predict(RATE, night.x());
    for (Span lost :
        List.of(
            new Span(20, 26), new Span(52, 88), new Span(110.1, 117.9), new Span(140.1, 141.9))) {
      assertThat(prediction.unusable())
          .anyMatch(s -> s.start() <= lost.start() && s.end() >= lost.end());
      assertThat(prediction.events()).noneMatch(beat -> lost.contains(beat.time()));
    }
    assertThat(prediction.unusable()).noneMatch(span -> span.end() > 165);
    assertThat(prediction.measures().get("coverage")).isGreaterThan(0.65);
    assertThat(prediction.value()).isCloseTo(75, within(0.5));
    double[][] noise = new double[3][];
    Arrays.setAll(noise, c -> random.doubles((int) (300 * RATE)).toArray());
    assertThat(model.predict(RATE, noise).events()).isEmpty();
    assertThat(model.predict(RATE, new double[3][2000]).value()).isNaN();
    assertThat(model.predict(RATE, new double[3][1]).events()).isEmpty();
  }

  @Test
  void aStreamGivesTheBeatsOfTheWholeSignalInTime() {
    Sleeper night = steady(50.3);
    BeatStream stream = BeatStream.of(model, RATE);
    Random random = new Random(5);
    List<Event> beats = new ArrayList<>();
    for (int at = 0; at < night.x()[0].length; ) {
      int from = at;
      int to = Math.min(night.x()[0].length, at + random.nextInt(40));
      double[][] chunk =
          Arrays.stream(night.x())
              .map(x -> Arrays.copyOfRange(x, from, to))
              .toArray(double[][]::new);
      for (Event beat : stream.push(chunk).beats()) {
        assertThat(from / RATE - beat.time()).isLessThan(stream.delay());
        beats.add(beat);
      }
      at = to;
    }
    assertThat(stream.heartRate()).isCloseTo(75, within(0.2));
    assertThatThrownBy(() -> stream.push(new double[2][5])).isInstanceOf(BadInputException.class);
    beats.addAll(stream.finish().beats());
    assertThat(beats)
        .hasSameSizeAs(night.beats())
        .isEqualTo(model.predict(RATE, night.x()).events());
  }

  @Test
  void everyPresetLearnsAndSurvivesSaving(@TempDir Path folder) {
    Dataset test = steady(30).data();
    for (String name : List.of("dl-fumi", "dl-fumi:paper", "em-dd")) {
      try (Model trained = Trainer.of(name).train(TRAINING.data())) {
        trained.save(folder.resolve("m"));
        try (Model loaded = Model.load(folder.resolve("m"))) {
          assertThat(loaded.predict(test).get(0).events())
              .isEqualTo(trained.predict(test).get(0).events());
          assertThat(Evaluation.of(loaded, test).metrics().get("f1")).as(name).isGreaterThan(0.8);
        }
      }
    }
  }

  @Test
  void refusesToTrainWithoutAReference() {
    Bag bag = TRAINING.data().bags().get(0);
    assertThatThrownBy(
            () -> Trainer.of("dl-fumi").train(Dataset.of("x", List.of(bag.withoutBeats()))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--reference");
    assertThatThrownBy(
            () -> Trainer.of("dl-fumi").train(Dataset.of("x", List.of(bag.withBeats(List::of)))))
        .hasMessageContaining("at least 10 reference beats");
  }
}
