package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.inference.Embedding;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.Provenance;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FineTuningTest {
  private static final Dataset OLD = ToyBags.of(60, 1);
  private static final Dataset NEW = ToyBags.of(20, 2);
  private static final Dataset TEST = ToyBags.of(40, 3);
  private static final Model FIRST = ToyBags.quick().set("kernel-share", 0).train(OLD);
  private static final Trainer TUNER = Trainer.from(FIRST).set("epochs", 2);
  private static final double RATE = 50;

  @TempDir Path folder;

  @AfterAll
  static void close() {
    FIRST.close();
  }

  /** Noisy sines of 4 s, whose frequency follows the index of their label. */
  private static Dataset sines(List<String> channels, String... labels) {
    Random random = new Random(1);
    IntFunction<Bag> bag =
        b -> {
          double[][] samples = new double[channels.size()][];
          Arrays.setAll(samples, c -> sine(200, 1 + 4 * (b % labels.length), random));
          return Bag.of("b" + b, Segment.of(Recording.of(channels, RATE, samples)))
              .withLabel(labels[b % labels.length]);
        };
    return Dataset.of("sines", IntStream.range(0, 12).mapToObj(bag).toList());
  }

  private static double[] sine(int length, double hertz, Random random) {
    return IntStream.range(0, length)
        .mapToDouble(i -> Math.sin(2 * Math.PI * hertz * i / RATE) + 0.2 * random.nextGaussian())
        .toArray();
  }

  private static Trainer small(String model) {
    return Trainer.of(model).set("epochs", 2).set("validation", 0).set("ensemble", 1);
  }

  private static double odds(Model model, Bag bag, String name) {
    var p = model.predict(bag).probabilities();
    return Math.log(p.get(name) / p.get("none"));
  }

  @Test
  void trainingStartsFromTheFirstModelsAnswers() {
    try (Model tuned = TUNER.set("learning-rate", 1e-12).train(NEW)) {
      for (Bag bag : TEST.bags()) {
        assertThat(tuned.predict(bag).probabilities().get("sick"))
            .isCloseTo(FIRST.predict(bag).probabilities().get("sick"), within(1e-6));
      }
    }
  }

  @Test
  void oneSubjectLeavesTheFirstModelsCalibration() {
    Dataset one = Dataset.of("one", NEW.bags().stream().map(bag -> bag.withSubject("p")).toList());
    try (Model first =
            TUNER.set("validation", 0.3).set("threshold", "f1").train(ToyBags.of(20, 4));
        Model tuned = Trainer.from(first).set("epochs", 1).train(one)) {
      assertThat(tuned.threshold()).isEqualTo(first.threshold());
      assertThat(tuned.threshold().orElseThrow()).isNotEqualTo(0.5);
    }
  }

  @Test
  void aClassKeepsItsClassifierAmongOtherClassesAndChannels() {
    Dataset before = sines(List.of("a", "b"), "none", "x", "y");
    Dataset after = sines(List.of("c", "a"), "none", "y");
    try (Model first = small("lpanet").set("mix", 0.5).train(before);
        Model tuned =
            Trainer.from(first)
                .set("epochs", 1)
                .set("learning-rate", 1e-12)
                .freezeEncoder()
                .train(after)) {
      assertThat(tuned.channels()).containsExactly("a", "c");
      assertThat(tuned.classes()).containsExactly("none", "y");
      Bag bag = after.bags().get(1);
      assertThat(odds(tuned, bag, "y"))
          .isCloseTo(odds(first.withChannels("a", "c"), bag, "y"), within(1e-4));
      assertThatThrownBy(() -> Trainer.from(first).train(sines(List.of("c"), "none", "y")))
          .hasMessageContainingAll("[c]", "[a, b]", "--channels");
    }
  }

  @Test
  void theHeadLearnsInsideAFrozenTrunk() {
    Dataset graded = sines(List.of("a"), "1", "2");
    List<Double> losses = new ArrayList<>();
    try (Model first = small("bioenet").set("loss", "l2").set("epochs", 20).train(graded)) {
      Trainer.from(first)
          .freezeEncoder()
          .set("epochs", 40)
          .set("learning-rate", 0.05)
          .listener((stage, done, total, values) -> losses.add(values.get("loss")))
          .train(sines(List.of("a"), "2", "1"))
          .close();
    }
    assertThat(losses.get(39)).isLessThan(losses.get(0) / 4);
  }

  @Test
  void aLongRecordingWithAGapHasAnEmbeddingForEachInstance() {
    double[] samples = sine(3000, 5, new Random(2));
    Arrays.fill(samples, 1000, 1500, 0);
    List<Bag> bags =
        Stream.of(samples, new double[200], Arrays.copyOf(samples, 200))
            .map(own -> Bag.of("" + own.length, Segment.of(Recording.of(List.of("a"), RATE, own))))
            .toList();
    try (Model model = small("lpanet").set("ensemble", 2).train(sines(List.of("a"), "none", "x"))) {
      List<Embedding> all = model.embed(Dataset.of("long", bags));
      Prediction whole = model.predict(bags.get(0));
      assertThat(whole.unusable()).isNotEmpty();
      assertThat(all.get(0).instances()).hasNumberOfRows(whole.instances().size());
      assertThat(all.get(0).spans())
          .isEqualTo(whole.instances().stream().map(i -> i.span().orElseThrow()).toList());
      assertThat(all.get(1).instances()).isEmpty();
      assertThat(all.get(1).bag()[0]).isNaN();
      Embedding alone = model.embed(Dataset.of("short", bags.subList(2, 3))).get(0);
      assertThat(all.get(2).bag()).containsExactly(alone.bag(), within(1e-5f));
    }
  }

  @Test
  void theClassifierReadsTheEmbedding() {
    try (Model model = small("mil").set("aggregation", "max").train(NEW)) {
      var head = FittedModel.of(model).withNetwork(own -> own.graphs().get(0).getLayer("bag"));
      float[] w = head.getParam("map0.w").dup().data().asFloat();
      float[] embedding = model.embed(TEST).get(3).instances()[1];
      double logit =
          head.getParam("map0.b").sumNumber().doubleValue()
              + IntStream.range(0, w.length).mapToDouble(d -> w[d] * embedding[d]).sum();
      assertThat(model.predict(TEST).get(3).instances().get(1).probabilities().get("sick"))
          .isCloseTo(1 / (1 + Math.exp(-logit)), within(1e-5));
    }
  }

  @Test
  void overlapIsFoundOverSeveralGenerations() {
    try (Model second = TUNER.train(NEW);
        Model third = Trainer.from(second).set("epochs", 1).train(ToyBags.of(20, 4))) {
      third.save(folder.resolve("third"));
    }
    try (Model third = Model.load(folder.resolve("third"))) {
      assertThat(Evaluation.of(third, TEST).warnings()).isEmpty();
      assertThat(Evaluation.of(third, NEW).warnings().get(0))
          .contains("10 test subjects", "pre-training");
      assertThat(Evaluation.of(third, OLD).warnings().get(0)).contains("30 test subjects");
    }
  }

  @Test
  void heldOutFiguresLeaveOutTheFirstModelsSubjects() {
    Dataset mixed =
        Dataset.of("mixed", Stream.concat(OLD.bags().stream(), NEW.bags().stream()).toList());
    try (Model tuned = TUNER.set("ensemble", 2).set("validation", 0.5).train(mixed)) {
      Provenance.HeldOut heldOut = FittedModel.of(tuned).description().provenance().heldOut();
      assertThat(heldOut.bags()).isEqualTo(NEW.size());
      assertThat(heldOut.warnings().get(0)).startsWith("60 of the 80 held-out bags");
    }
  }

  private byte[] file(Trainer trainer) throws IOException {
    try (Model model = trainer.train(NEW)) {
      model.save(folder.resolve("model"));
    }
    return Files.readAllBytes(folder.resolve("model"));
  }

  @Test
  void aCheckpointResumesOnlyFromTheSameWeights() throws IOException {
    Trainer trainer = TUNER.freezeEncoder().set("epochs", 5);
    Path checkpoint = folder.resolve("checkpoint");
    file(trainer.checkpoint(checkpoint).listener(Listener.stopWhen(values -> true)));
    try (Model other = TUNER.train(NEW)) {
      assertThatThrownBy(() -> Trainer.from(other).resume(checkpoint).train(NEW))
          .hasMessageContaining("other weights");
    }
    assertThatThrownBy(() -> Trainer.of("mil").resume(checkpoint).train(NEW))
        .hasMessageContaining("other weights");
    assertThat(file(trainer.resume(checkpoint))).isEqualTo(file(trainer));
  }

  @Test
  void crossValidationAndSearchFineTuneInEveryFold() {
    Trainer still = TUNER.set("learning-rate", 1e-12).set("hidden", "128, 64");
    Comparison.Result result = CrossValidation.folds(2).compare(NEW, still).results().get(0);
    assertThat(result.model()).isEqualTo("fine-tuned mil");
    assertThat(result.metrics().get("auc"))
        .isEqualTo(Evaluation.of(FIRST, NEW).metrics().get("auc"));
    assertThat(Search.trials(2).folds(2).run(TUNER, NEW).trials())
        .allSatisfy(
            trial -> {
              assertThat(trial.failure()).isEmpty();
              assertThat(trial.settings())
                  .containsKey("freeze-encoder")
                  .doesNotContainKey("hidden");
            });
  }
}
