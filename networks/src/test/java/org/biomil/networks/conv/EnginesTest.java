package org.biomil.networks.conv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.nd4j.linalg.api.buffer.DataType.DOUBLE;
import static org.nd4j.linalg.api.buffer.DataType.FLOAT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.biomil.data.internal.threads.Parallel;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.indexing.BooleanIndexing;
import org.nd4j.linalg.indexing.conditions.Conditions;

@Tag("slow")
class EnginesTest {
  private static final int TRIALS = Integer.getInteger("trials", 48);

  static void assertClose(String what, INDArray found, INDArray expected) {
    assertThat(found.shape()).as(what).isEqualTo(expected.shape());
    double[] values = expected.castTo(DOUBLE).dup('c').data().asDouble();
    double scale = Arrays.stream(values).map(Math::abs).max().orElseThrow();
    assertThat(scale).as(what).isFinite();
    assertThat(found.castTo(DOUBLE).dup('c').data().asDouble())
        .as(what)
        .containsExactly(values, within(3e-4 * (1 + scale)));
  }

  @Test
  void fusedKernelsEqualNd4jOpsOnRandomShapes() {
    for (int seed = 0; seed < TRIALS; seed++) {
      TrunkCase trial = TrunkCase.random(seed, seed % 3 == 0 ? 70 : 9);
      boolean training = seed % 5 > 0;
      TrunkCase.Result fused = trial.run(FLOAT, training);
      TrunkCase.Result ops = trial.run(DOUBLE, training);
      String what = seed + " " + trial.trunk().units() + " " + trial.trunk().crops();
      assertClose("output " + what, fused.output(), ops.output());
      assertClose("gradient " + what, fused.gradient(), ops.gradient());
      assertClose("input gradient " + what, fused.inputGradient(), ops.inputGradient());
      assertClose("running statistics " + what, fused.parameters(), ops.parameters());
    }
  }

  @Test
  void sparseGradientsUnderWidePoolingEqualNd4jOps() {
    Random random = new Random(4);
    for (int round = 0; round < 8; round++) {
      List<ConvUnit> units = new ArrayList<>();
      for (int u = 0; u < 2; u++) {
        ConvUnit unit =
            ConvUnit.of(1 + random.nextInt(20), 1 + random.nextInt(13))
                .withStride(1 + random.nextInt(2))
                .withMaxPool(6 + random.nextInt(3));
        unit = unit.withPadding(random.nextInt(unit.reach() + 1), random.nextInt(unit.reach() + 1));
        units.add(round % 3 == u ? unit.linear() : unit);
      }
      ConvTrunk trunk = ConvTrunk.builder(3, units).build();
      TrunkCase trial =
          new TrunkCase(
              trunk,
              TrunkCase.parameters(trunk, random),
              TrunkCase.noise(round, 2, 3, 900),
              Ops.mask(FLOAT, new int[] {900, 613}, 900).reshape(2, 900));
      TrunkCase.Result fused = trial.run(FLOAT, true);
      TrunkCase.Result ops = trial.run(DOUBLE, true);
      assertClose("gradient " + units, fused.gradient(), ops.gradient());
      assertClose("input gradient " + units, fused.inputGradient(), ops.inputGradient());
    }
  }

  @Test
  void gradientsMatchFiniteDifferencesAlongRandomDirections() {
    double h = 1e-7;
    for (int seed = 100; seed < 100 + TRIALS / 2; seed++) {
      TrunkCase trial = TrunkCase.random(seed, 5);
      TrunkCase.Result result = trial.run(DOUBLE, true);
      INDArray dp = TrunkCase.noise(1, trial.parameters().shape()).castTo(DOUBLE);
      INDArray dx = TrunkCase.noise(2, trial.input().shape()).castTo(DOUBLE);
      double[] loss = new double[2];
      for (int side = 0; side < 2; side++) {
        double step = side == 0 ? -h : h;
        INDArray parameters = dp.mul(step).addi(trial.parameters().castTo(DOUBLE));
        INDArray input = dx.mul(step).addi(trial.input().castTo(DOUBLE));
        INDArray output =
            new TrunkCase(trial.trunk(), parameters, input, trial.mask()).output(DOUBLE, true);
        loss[side] = dot(output, TrunkCase.epsilon(output));
      }
      double analytic = dot(result.gradient(), dp) + dot(result.inputGradient(), dx);
      assertThat((loss[1] - loss[0]) / (2 * h))
          .as("seed %d", seed)
          .isCloseTo(analytic, within(1e-5 * (1 + Math.abs(analytic))));
    }
  }

  @Test
  void threadsAndWhatLiesUnderTheMaskChangeNoBit() {
    int threads = Parallel.threads();
    try {
      for (int seed = 200; seed < 212; seed++) {
        TrunkCase trial = TrunkCase.random(seed, 20);
        INDArray cleaned = trial.input().dup();
        BooleanIndexing.replaceWhere(cleaned, 9, Conditions.isNan());
        Parallel.setThreads(1);
        TrunkCase.Result one = trial.run(FLOAT, true);
        Parallel.setThreads(3);
        TrunkCase.Result three =
            new TrunkCase(trial.trunk(), trial.parameters(), cleaned, trial.mask())
                .run(FLOAT, true);
        assertThat(three.output().data().asFloat()).isEqualTo(one.output().data().asFloat());
        assertThat(three.gradient().data().asFloat()).isEqualTo(one.gradient().data().asFloat());
      }
    } finally {
      Parallel.setThreads(threads);
    }
  }

  @Test
  void longSignalsInTilesEqualTheWhole() {
    List<ConvUnit> units =
        List.of(
            ConvUnit.of(3, 9).withStride(2).withPadding(8, 1).withMaxPool(3),
            ConvUnit.of(4, 5).withDilation(3).withBatchNorm().withSkip(1).withAveragePool(2),
            ConvUnit.of(2, 4).valid().linear());
    ConvTrunk trunk = ConvTrunk.builder(2, units).build();
    INDArray mask = Ops.mask(FLOAT, new int[] {13_001, 8200}, 13_001).reshape(2, 13_001);
    TrunkCase trial =
        new TrunkCase(
            trunk,
            TrunkCase.parameters(trunk, new Random(1)),
            TrunkCase.noise(3, 2, 2, 13_001),
            mask);
    assertClose("output", trial.output(FLOAT, false), trial.output(DOUBLE, false));
  }

  @Test
  void batchStatisticsSurviveALargeOffset() {
    ConvTrunk trunk = ConvTrunk.builder(1, List.of(ConvUnit.of(3, 1).withBatchNorm())).build();
    INDArray input = TrunkCase.noise(4, 6, 1, 500).addi(300);
    TrunkCase trial = new TrunkCase(trunk, TrunkCase.parameters(trunk, new Random(2)), input, null);
    assertClose("output", trial.output(FLOAT, true), trial.output(DOUBLE, true));
  }

  private static double dot(INDArray a, INDArray b) {
    return a.mul(b).sumNumber().doubleValue();
  }
}
