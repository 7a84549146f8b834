package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Event;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.inference.FittedLayer;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.networks.internal.baseline.BaselineLayer;
import org.biomil.networks.internal.baseline.Baselines;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RocketTest {
  private static final Trainer ROCKET = Trainer.of("rocket").set("kernels", 8).set("frames", 32);

  @TempDir Path folder;

  private static Dataset bags(int count, int seed, BiFunction<Integer, Random, Bag> bag) {
    Random random = new Random(seed);
    return Dataset.of(
        "bags", IntStream.range(0, count).mapToObj(b -> bag.apply(b, random)).toList());
  }

  private static Bag bag(String label, double rate, double[]... channels) {
    List<String> names = IntStream.range(0, channels.length).mapToObj(c -> "c" + c).toList();
    return Bag.of("bag", Segment.of(Recording.of(names, rate, channels))).withLabel(label);
  }

  private static double[] noise(int length, Random random) {
    return IntStream.range(0, length).mapToDouble(i -> random.nextGaussian()).toArray();
  }

  /** Adds a sine of {@code period} samples to {@code count} samples of {@code signal}. */
  private static double[] tone(double[] signal, int from, int count, double period, double height) {
    for (int i = 0; i < count; i++) {
      signal[from + i] += height * Math.sin(2 * Math.PI * i / period);
    }
    return signal;
  }

  /** Every other bag of 8 s has a burst of 0.4 s. */
  private static Bag burst(int index, Random random) {
    double[] signal = noise(800, random);
    return index % 2 == 0
        ? bag("none", 100, signal)
        : bag("burst", 100, tone(signal, random.nextInt(760), 40, 8, 4));
  }

  @Test
  void findsBurstsInALongRecordingAfterSaving() {
    double[] signal = noise(20_000, new Random(2));
    List.of(1000, 7700, 15_550).forEach(at -> tone(signal, at, 40, 8, 4));
    Prediction before;
    try (Model model = ROCKET.train(bags(120, 1, RocketTest::burst))) {
      model.save(folder.resolve("model"));
      before = model.predict(100, signal);
    }
    try (Model model = Model.load(folder.resolve("model"))) {
      Prediction after = model.predict(100, signal);
      assertThat(after.probabilities()).isEqualTo(before.probabilities());
      assertThat(after.label()).isEqualTo("burst");
      assertThat(after.events().stream().mapToDouble(Event::time).toArray())
          .containsExactly(new double[] {10.2, 77.2, 155.7}, within(0.4));
      assertThat(after.instances()).hasSize(800);
    }
  }

  @Test
  void theLayerGivesTheInstancesLogOdds() {
    Bag bag = burst(1, new Random(3));
    try (Model model = ROCKET.set("calibrate", false).train(bags(24, 1, RocketTest::burst))) {
      FittedLayer layer = FittedLayer.of(model);
      ComputationGraph graph =
          Baselines.graph(
              Baselines.builder((BaselineLayer) layer.configuration()),
              layer.parameters().toDoubleVector());
      double[] samples = bag.segment().recording().read(0, 0, 800);
      double[][] rows = new double[800][];
      IntStream.range(0, 800).forEach(i -> rows[i] = new double[] {samples[i]});
      double[][] logOdds = Baselines.run(graph, List.<double[][]>of(rows)).get(0)[0];
      Prediction prediction = model.predict(bag);
      for (int frame = 0; frame < 32; frame++) {
        assertThat(1 / (1 + Math.exp(-logOdds[25 * frame][0])))
            .isCloseTo(
                prediction.instances().get(frame).probabilities().get("burst"), within(1e-3));
      }
    }
  }

  @Test
  void tellsThreeStatesApartInSlowBagsOfUnequalLength() {
    BiFunction<Integer, Random, Bag> bag =
        (index, random) -> {
          int length = 60 + random.nextInt(120);
          double[] second = tone(noise(length, random), 0, length, 12, index % 3 == 1 ? 2 : 0);
          double[] first = noise(length, random);
          IntStream.range(0, length).forEach(i -> first[i] += index % 3 == 2 ? 92 : 95);
          return bag(List.of("normal", "periodic", "low").get(index % 3), 2, first, second);
        };
    try (Model model = ROCKET.train(bags(90, 1, bag))) {
      assertThat(Evaluation.of(model, bags(60, 2, bag)).metrics().get("accuracy"))
          .isGreaterThan(0.9);
      assertThat(model.predict(2, new double[] {95}, new double[] {0}).instances())
          .hasSizeLessThan(2);
    }
  }

  @Test
  void findsSeveralLabelsInOneFastBag() {
    BiFunction<Integer, Random, Bag> bag =
        (index, random) -> {
          double[] signal = tone(noise(2000, random), 0, 2000, 5, index % 2);
          tone(signal, 0, 2000, 70, index / 2 % 2);
          return bag(List.of("none", "whine", "hum", "hum|whine").get(index % 4), 40_000, signal);
        };
    try (Model model = ROCKET.train(bags(80, 1, bag))) {
      assertThat(Evaluation.of(model, bags(40, 2, bag)).metrics().get("accuracy"))
          .isGreaterThan(0.9);
    }
  }

  @Test
  void refusesFeatureVectors() {
    assertThatThrownBy(() -> ROCKET.train(ToyBags.of(20, 1)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("expected a signal");
  }
}
