package org.biomil.losses;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.deeplearning4j.nn.conf.MultiLayerConfiguration;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.activations.IActivation;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.DataSet;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.learning.config.Sgd;

class GradeLossTest {
  private static final RestoredDistribution SKEWED = RestoredDistribution.of(1, 50, 30, 0, 15, 5);
  private static final IActivation IDENTITY = Activation.IDENTITY.getActivationFunction();
  private static final double[] LABELS = {1, 2, 1, 1, 5, 2, 2, 1, 2, 1, 7, 7, 3, 3};
  private static final double[] ESTIMATES = new Random(1).doubles(LABELS.length, 0, 4).toArray();

  static List<GradeLoss> losses() {
    return List.of(
        new SlackL1Loss(0.3, 0.1),
        new SlackL1Loss(0.5, 0),
        new KurtosisLoss(0),
        new KurtosisLoss(1.2),
        MmdLoss.pooled(SKEWED, 0.3, 1),
        MmdLoss.perGrade(SKEWED, 0.3, 1),
        ThresholdLoss.immediate(1, 5, 2),
        ThresholdLoss.all(1, 5, 2),
        WeightedLoss.of(2, new SlackL1Loss(0.2, 0.1))
            .plus(0.5, MmdLoss.perGrade(SKEWED, 0.5))
            .plus(0.1, new KurtosisLoss(0)));
  }

  private static INDArray column(double... values) {
    return Nd4j.createFromArray(values).reshape(values.length, 1);
  }

  private static double mean(GradeLoss loss, double[] estimates, double... labels) {
    return loss.computeScore(column(labels), column(estimates), IDENTITY, null, true);
  }

  /** The batches lack a grade, have one member, have no variance, and shrink. */
  @ParameterizedTest
  @MethodSource("losses")
  void sameDiffAndTheClosedFormAgreeAndStayFinite(GradeLoss loss) {
    double[][][] batches = {
      {ESTIMATES, LABELS}, {{2.2, 2.2, 2.2}, {2, 2, 2}}, {{0.1}, {4}}, {{-1e4, 1e4}, {5, 1}}
    };
    for (double[][] batch : batches) {
      LossValue closed = loss.closedForm(batch[0], batch[1]);
      LossValue graph = loss.bySameDiff(batch[0], batch[1]);
      assertThat(Arrays.stream(closed.scores()).sum() + Arrays.stream(closed.gradient()).sum())
          .isFinite();
      assertThat(graph.scores()).containsExactly(closed.scores(), within(1e-6));
      assertThat(graph.gradient()).containsExactly(closed.gradient(), within(1e-6));
    }
  }

  /** A graph is run many times, and its arrays are freed after each run. */
  @ParameterizedTest
  @MethodSource("losses")
  void trainingThroughSameDiffFollowsTheClosedFormAndPrintsNothing(GradeLoss loss) {
    PrintStream out = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed));
    double[] byGraph;
    try {
      byGraph = trained(loss.inSameDiff());
    } finally {
      System.setOut(out);
    }
    assertThat(printed.toString()).isEmpty();
    assertThat(byGraph).containsExactly(trained(loss), within(1e-6));
  }

  /** The parameters and the score after a few steps, of which one has a smaller batch. */
  private static double[] trained(GradeLoss loss) {
    MultiLayerNetwork network = new MultiLayerNetwork(regression(loss, 0.05));
    network.init(column(0.8, -0.3, 0.2).transpose(), true);
    DataSet batch = batch();
    for (int step = 0; step < 5; step++) {
      network.fit(step == 2 ? (DataSet) batch.getRange(0, 9) : batch);
    }
    return DoubleStream.concat(
            Arrays.stream(network.params().toDoubleVector()), DoubleStream.of(network.score(batch)))
        .toArray();
  }

  @Test
  void theGraphRunsWhereItIsAskedForAndTheChoiceIsSaved() {
    GradeLoss plain = new KurtosisLoss(0);
    assertThat(reloaded(plain).runsGraph()).isFalse();
    assertThat(reloaded(WeightedLoss.of(1, plain)).runsGraph()).isFalse();
    assertThat(reloaded(plain.inSameDiff().plus(1, plain)).runsGraph()).isTrue();
    Map.of("biomil.kernels", "nd4j", "biomil.losses", "samediff")
        .forEach(
            (property, value) -> {
              System.setProperty(property, value);
              try {
                assertThat(WeightedLoss.of(1, plain).runsGraph()).as(property).isTrue();
              } finally {
                System.clearProperty(property);
              }
            });
  }

  private static GradeLoss reloaded(GradeLoss loss) {
    MultiLayerConfiguration loaded = MultiLayerConfiguration.fromJson(regression(loss, 1).toJson());
    return (GradeLoss) ((OutputLayer) loaded.getConf(0).getLayer()).getLossFn();
  }

  private static MultiLayerConfiguration regression(GradeLoss loss, double learningRate) {
    return new NeuralNetConfiguration.Builder()
        .dataType(DataType.DOUBLE)
        .updater(new Sgd(learningRate))
        .list()
        .layer(new OutputLayer.Builder(loss).nIn(2).nOut(1).activation(Activation.SOFTPLUS).build())
        .build();
  }

  private static DataSet batch() {
    INDArray noise = column(new Random(2).doubles(LABELS.length).toArray());
    return new DataSet(Nd4j.hstack(column(ESTIMATES), noise), column(LABELS));
  }

  /** One step of plain gradient descent must move by the derivative of the reported score. */
  @ParameterizedTest
  @MethodSource("losses")
  void miniBatchScalingLeavesTheGradientRightAfterSavingAndLoading(GradeLoss loss) {
    MultiLayerConfiguration configuration = regression(loss, 1);
    MultiLayerNetwork original = new MultiLayerNetwork(configuration);
    MultiLayerNetwork loaded =
        new MultiLayerNetwork(MultiLayerConfiguration.fromJson(configuration.toJson()));
    double[] start = {0.8, -0.3, 0.2};
    original.init();
    loaded.init(column(start).transpose(), true);
    DataSet batch = batch();
    loaded.fit(batch);
    for (int p = 0; p < start.length; p++) {
      double slope = 0;
      for (double step : new double[] {-1e-6, 1e-6}) {
        double[] moved = start.clone();
        moved[p] += step;
        original.setParams(column(moved).transpose());
        slope += original.score(batch) / (2 * step);
      }
      assertThat(start[p] - loaded.params().getDouble(p)).isCloseTo(slope, within(1e-6));
    }
  }

  @ParameterizedTest
  @MethodSource("losses")
  void maskedExamplesTakeNoPart(GradeLoss loss) {
    INDArray estimates = Nd4j.vstack(column(Double.NaN, 9), column(ESTIMATES));
    INDArray labels = Nd4j.vstack(column(1, 2), column(LABELS));
    INDArray mask = Nd4j.vstack(column(0, 0), Nd4j.onesLike(column(LABELS)));
    LossValue plain = loss.closedForm(ESTIMATES, LABELS);
    assertThat(loss.computeScoreArray(labels, estimates, IDENTITY, mask).toDoubleVector())
        .startsWith(0, 0)
        .endsWith(plain.scores());
    assertThat(loss.computeGradient(labels, estimates, IDENTITY, mask).toDoubleVector())
        .startsWith(0, 0)
        .endsWith(plain.gradient());
    assertThat(loss.computeScore(labels, estimates, IDENTITY, mask.mul(0), true)).isZero();
  }

  @Test
  void matchesWorkedValues() {
    assertThat(mean(new SlackL1Loss(0.2, 0.3), new double[] {1.1, 2.6}, 1, 2))
        .isCloseTo(0.1, within(1e-12));
    // Two points have kurtosis 1; three equal points and one other have 7/3.
    assertThat(mean(new KurtosisLoss(0), new double[] {0, 2, 1, 1, 1, 5}, 1, 1, 2, 2, 2, 2))
        .isCloseTo(1 + 7.0 / 3, within(1e-6));
    double[] two = {2};
    assertThat(mean(ThresholdLoss.immediate(1, 4, 2), two, 2)).isCloseTo(0.626523, within(1e-6));
    assertThat(mean(ThresholdLoss.all(1, 4, 2), two, 2)).isCloseTo(0.675111, within(1e-6));
  }

  /** Between the point 1.5 and the uniform distribution on 0.5 to 2.5, by the error function. */
  @Test
  void pooledMmdMatchesTheIntegral() {
    MmdLoss loss = MmdLoss.pooled(RestoredDistribution.of(1, 1, 1), 1);
    assertThat(mean(loss, new double[] {1.5}, 1))
        .isCloseTo(1 - 2 * 0.855624 + 0.763956, within(2e-4));
  }

  @Test
  void perGradeMmdIsUnbiasedInSmallBatchesAndPunishesClumps() {
    MmdLoss loss = MmdLoss.perGrade(SKEWED, 0.25);
    double sum = 0;
    for (int seed = 0; seed < 1000; seed++) {
      double[] y = SKEWED.sample(8, seed * 7919L);
      sum +=
          Arrays.stream(loss.closedForm(y, Arrays.stream(y).map(Math::rint).toArray()).scores())
                  .sum()
              / 8;
    }
    assertThat(sum / 1000).isCloseTo(0, within(0.015));
    assertThat(mean(loss, new double[] {1, 1, 2, 2}, 1, 1, 2, 2)).isGreaterThan(0.25);
  }

  @Test
  void theSumReportsEachTerm() {
    WeightedLoss loss = WeightedLoss.of(2, new SlackL1Loss(0, 0)).plus(3, new KurtosisLoss(0));
    assertThat(mean(loss, new double[] {0, 4}, 1, 1)).isCloseTo(7, within(1e-6));
    assertThat(loss.latestTerms())
        .containsOnlyKeys("slack-l1", "kurtosis")
        .containsEntry("slack-l1", 2.0);
  }

  @Test
  void namesTheShapesThatDoNotFit() {
    assertThatThrownBy(
            () ->
                new KurtosisLoss(0)
                    .computeScore(column(1, 2), Nd4j.ones(2, 3), IDENTITY, null, true))
        .hasMessageContaining("output [2, 3], labels [2, 1]");
  }
}
