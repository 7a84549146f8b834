package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.inference.Embedding;
import org.biomil.inference.Export;
import org.biomil.inference.Model;
import org.biomil.training.export.FeatureBags;
import org.deeplearning4j.nn.conf.layers.BatchNormalization;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.DropoutLayer;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.lossfunctions.SameDiffLoss;
import org.nd4j.linalg.lossfunctions.impl.LossBinaryXENT;
import org.nd4j.linalg.lossfunctions.impl.LossMCXENT;

class OwnPartsTest {
  private static final Dataset BAGS = ToyBags.of(40, 1);

  @TempDir Path folder;

  /** Rewards the wrong class. */
  private static final class Contrary extends SameDiffLoss {
    @Override
    public SDVariable defineLoss(SameDiff sd, SDVariable probabilities, SDVariable labels) {
      return probabilities.mul(labels).sum(1);
    }
  }

  /** Has a setting that DL4J does not write. */
  private static final class Weighted extends SameDiffLoss {
    private final double[] weights;

    Weighted(double... weights) {
      this.weights = weights.clone();
    }

    @Override
    public SDVariable defineLoss(SameDiff sd, SDVariable probabilities, SDVariable labels) {
      return probabilities.mul(labels).sum(1).mul(-weights[0]);
    }
  }

  private static Layer dense(int units) {
    return new DenseLayer.Builder().nOut(units).activation(Activation.RELU).build();
  }

  private static Trainer withNoise() {
    return ToyBags.quick()
        .set("epochs", 4)
        .encoder(dense(8), new BatchNormalization.Builder().build(), new DropoutLayer(0.8));
  }

  private static double[] answers(Model model, Dataset data) {
    return model.predict(data).stream()
        .flatMap(bag -> bag.probabilities().values().stream())
        .mapToDouble(p -> p)
        .toArray();
  }

  private static double[] answers(Trainer trainer, Dataset data) {
    try (Model model = trainer.train(data)) {
      return answers(model, data);
    }
  }

  private static long right(Model model) {
    Dataset unseen = ToyBags.of(40, 2);
    return unseen.bags().stream()
        .filter(bag -> model.predict(bag).label().equals(bag.label().orElseThrow()))
        .count();
  }

  private static List<float[]> embeddings(Model model) {
    return model.embed(BAGS).stream().map(Embedding::bag).toList();
  }

  @Test
  void aLayerOfOnesOwnLearnsAndLoadsOnlyOnceRegistered() {
    Path file = folder.resolve("own.biomil");
    double[] expected;
    try (Model model =
        ToyBags.quick().set("learning-rate", 0.05).encoder(dense(8), new GainLayer()).train(BAGS)) {
      assertThat(right(model)).isGreaterThan(35);
      assertThat(model.settings().get("own-encoder")).startsWith("DenseLayer, GainLayer #");
      assertThatThrownBy(() -> Export.onnx(model, folder.resolve("own.onnx")))
          .hasMessageContaining("ONNX export does not cover GainLayer");
      model.save(file);
      expected = answers(model, BAGS);
    }
    assertThatThrownBy(() -> Model.load(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("unknown class " + GainLayer.class.getName());
    try (Model model = Model.load(file, GainLayer.class);
        Model tuned = Trainer.from(model).set("epochs", 1).train(BAGS)) {
      assertThat(answers(model, BAGS)).containsExactly(expected);
      assertThat(embeddings(tuned).get(0)).hasSize(8).isNotEqualTo(embeddings(model).get(0));
    }
  }

  @Test
  void lossesThatDifferInAPrivateFieldAreOtherRuns() {
    Trainer trainer = ToyBags.quick();
    assertThat(trainer.loss(new Weighted(1)).recipe().recorded())
        .isEqualTo(trainer.loss(new Weighted(1)).recipe().recorded())
        .isNotEqualTo(trainer.loss(new Weighted(2)).recipe().recorded());
  }

  @Test
  void aFrozenEncoderKeepsItsWeightsAndStatistics() {
    try (Model first = withNoise().train(BAGS);
        Model tuned =
            Trainer.from(first).freezeEncoder().set("epochs", 2).train(ToyBags.of(20, 3))) {
      assertThat(embeddings(tuned)).containsExactlyElementsOf(embeddings(first));
      assertThat(answers(tuned, BAGS)).isNotEqualTo(answers(first, BAGS));
    }
  }

  @Test
  void dropoutFollowsTheSeedOnAnyThreadsAndAcrossACheckpoint() {
    Trainer trainer = withNoise().set("ensemble", 2);
    Path checkpoint = folder.resolve("checkpoint");
    int threads = Parallel.threads();
    try {
      Parallel.setThreads(2);
      double[] expected = answers(trainer, BAGS);
      Parallel.setThreads(1);
      Listener cut =
          (stage, done, total, values) -> {
            if (done == 3) {
              throw new IllegalStateException("power cut");
            }
          };
      assertThatThrownBy(() -> trainer.checkpoint(checkpoint).listener(cut).train(BAGS))
          .hasMessage("power cut");
      assertThatThrownBy(() -> trainer.loss(new LossMCXENT()).resume(checkpoint).train(BAGS))
          .hasMessageContaining("another encoder or loss");
      assertThat(answers(trainer.resume(checkpoint), BAGS)).containsExactly(expected);
    } finally {
      Parallel.setThreads(threads);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"n,a", "n,a,b", "n,a,a|b"})
  void dl4jsCrossEntropyTrainsAsTheBuiltInOneDoes(String labels) {
    Dataset data = FeatureBags.of(1, 24, 0, labels.split(","));
    Trainer trainer = ToyBags.quick().set("epochs", 3).set("hidden", 4).set("kernel-share", 0);
    Trainer own = trainer.loss(labels.contains("|") ? new LossBinaryXENT() : new LossMCXENT());
    assertThat(answers(own, data)).containsExactly(answers(trainer, data), within(1e-3));
  }

  @Test
  void aLossOfOnesOwnDecidesWhatIsLearnedAndIsNotSaved() {
    Path file = folder.resolve("contrary.biomil");
    try (Model model = ToyBags.quick().set("kernel-share", 0).loss(new Contrary()).train(BAGS)) {
      model.save(file);
    }
    try (Model model = Model.load(file)) {
      assertThat(right(model)).isLessThan(5);
    }
  }

  @Test
  void whatCannotWorkIsRefusedAtOnce() {
    assertThatThrownBy(() -> Trainer.of("bif").encoder(dense(2)))
        .hasMessageContaining("bif is not a neural network");
    assertThatThrownBy(() -> Trainer.of("mil").encoder(new OutputLayer.Builder().nOut(2).build()))
        .hasMessageContaining("layer 1 (OutputLayer) is an output layer");
    assertThatThrownBy(
            () -> Trainer.of("mil").encoder(new DenseLayer.Builder().weightDecay(0.1).build()))
        .hasMessageContaining("use the setting weight-decay");
  }
}
