package org.biomil.networks.conv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.nd4j.linalg.api.buffer.DataType.DOUBLE;
import static org.nd4j.linalg.api.buffer.DataType.FLOAT;
import static org.nd4j.linalg.indexing.NDArrayIndex.all;
import static org.nd4j.linalg.indexing.NDArrayIndex.interval;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.kernels.KernelChoice;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;

@Tag("slow")
class LanePassTest {
  private static final int BATCH = 27;
  private static final int CROPS = 11;

  @BeforeAll
  static void leaveThePlainLoopsOfStartUp() {
    assertThat(KernelChoice.forWork(Integer.MAX_VALUE).byLane()).isPresent();
  }

  @Test
  void aCropInALaneGetsTheBitsThatItGetsAlone() {
    Random random = new Random(6);
    for (int round = 0; round < 40; round++) {
      List<ConvUnit> units = units(random);
      ConvTrunk plain = ConvTrunk.builder(2, units).build();
      int width = plain.receptiveField() + plain.totalStride() + random.nextInt(30);
      int stride = 1 + random.nextInt(round % 4 == 0 ? 2 * width : 6);
      ConvTrunk trunk =
          ConvTrunk.builder(2, units)
              .crops(Crops.sliding(width, stride), Readout.flatten())
              .build();
      assertThat(LanePass.suits(trunk) && LanePass.fits(trunk, width)).isTrue();
      INDArray parameters = TrunkCase.parameters(trunk, random);
      INDArray input = TrunkCase.noise(round, BATCH, 2, width + (CROPS - 1) * stride);
      INDArray together = new TrunkCase(trunk, parameters, input, null).output(FLOAT, false);
      for (int crop : new int[] {0, 1, 5, CROPS - 1}) {
        int example = random.nextInt(BATCH);
        INDArray cut =
            input.get(
                interval(example, example + 1),
                all(),
                interval(crop * stride, crop * stride + width));
        assertThat(
                Heap.copy(
                    together.get(interval(example, example + 1), all(), interval(crop, crop + 1))))
            .as("%s, crop %d of %s", units, crop, trunk.crops())
            .isEqualTo(Heap.copy(new TrunkCase(trunk, parameters, cut, null).output(FLOAT, false)));
      }
    }
  }

  @Test
  void signalsOfMixedLengthsEqualNd4jOps() {
    Random random = new Random(7);
    for (int round = 0; round < 9; round++) {
      ConvTrunk.Builder builder = ConvTrunk.builder(2, units(random));
      int width = builder.build().receptiveField() + builder.build().totalStride();
      switch (round % 3) {
        case 0 -> builder.crops(Crops.sliding(width, 6), Readout.max());
        case 1 -> builder.crops(Crops.whole(), Readout.pyramid(1, 2));
        default -> {}
      }
      ConvTrunk trunk = builder.build();
      int time = width + 60;
      int[] lengths = new int[2 * BATCH];
      Arrays.setAll(lengths, b -> b % 5 == 4 ? 1 + random.nextInt(time) : time - b % 2 * 20);
      TrunkCase trial =
          new TrunkCase(
              trunk,
              TrunkCase.parameters(trunk, random),
              TrunkCase.noise(round, lengths.length, 2, time),
              Ops.mask(FLOAT, lengths, time).reshape(lengths.length, time));
      EnginesTest.assertClose(
          "round " + round, trial.output(FLOAT, false), trial.output(DOUBLE, false));
    }
  }

  @Test
  void shortCropsInLanesHaveTheOutputsAndGradientsOfNd4jOps() {
    Random random = new Random(8);
    for (int round = 0; round < 12; round++) {
      List<ConvUnit> units = new ArrayList<>();
      for (int u = random.nextInt(3); u >= 0; u--) {
        ConvUnit unit =
            ConvUnit.of(1 + random.nextInt(20), 1 + random.nextInt(8))
                .withStride(1 + random.nextInt(4));
        unit = unit.withPadding(random.nextInt(unit.reach() + 1), random.nextInt(unit.reach() + 1));
        units.add(random.nextInt(3) == 0 ? unit.linear() : unit);
      }
      ConvTrunk plain = ConvTrunk.builder(2, units).build();
      int width = Math.min(256, plain.receptiveField() + plain.totalStride() + random.nextInt(30));
      ConvTrunk trunk =
          ConvTrunk.builder(2, units)
              .firstLayer()
              .crops(Crops.packed(width), Readout.flatten())
              .build();
      assertThat(ShortCropPass.suits(trunk)).isTrue();
      int[] lengths = new int[round == 0 ? 3 * BATCH : 1 + random.nextInt(8)];
      Arrays.setAll(lengths, b -> width * (b == 0 ? CROPS : 1 + random.nextInt(CROPS)));
      TrunkCase trial =
          new TrunkCase(
              trunk,
              TrunkCase.parameters(trunk, random),
              TrunkCase.noise(round, lengths.length, 2, CROPS * width),
              Ops.mask(FLOAT, lengths, CROPS * width).reshape(lengths.length, -1));
      TrunkCase.Result lanes = trial.run(FLOAT, true);
      TrunkCase.Result ops = trial.run(DOUBLE, true);
      EnginesTest.assertClose("output of " + units, lanes.output(), ops.output());
      EnginesTest.assertClose("gradient of " + units, lanes.gradient(), ops.gradient());
    }
  }

  @Test
  void batchNormInLanesEqualsNd4jOpsOnAnyNumberOfThreads() {
    Random random = new Random(9);
    int lanes = KernelChoice.fastest().lanes();
    int threads = Parallel.threads();
    for (int round = 0; round < 12; round++) {
      List<ConvUnit> units = new ArrayList<>(units(random));
      units.replaceAll(unit -> unit.withAveragePool(unit.pool()));
      units.set(0, units.get(0).withBatchNorm());
      ConvTrunk.Builder builder = ConvTrunk.builder(2, units).firstLayer();
      ConvTrunk trunk =
          (round % 3 == 0
                  ? builder
                  : builder.crops(
                      Crops.whole(), round % 3 == 1 ? Readout.average() : Readout.pyramid(1, 2)))
              .build();
      int batch = (1 + round % 3) * lanes - random.nextInt(1 + lanes / 4);
      int time = trunk.receptiveField() + 3 * trunk.totalStride() + random.nextInt(90);
      assertThat(LaneBatchPass.suits(trunk)).isTrue();
      TrunkCase trial =
          new TrunkCase(
              trunk,
              TrunkCase.parameters(trunk, random),
              TrunkCase.noise(round, batch, 2, time),
              null);
      TrunkCase.Result found = trial.run(FLOAT, true);
      TrunkCase.Result ops = trial.run(DOUBLE, true);
      EnginesTest.assertClose("output of " + units, found.output(), ops.output());
      EnginesTest.assertClose("gradient of " + units, found.gradient(), ops.gradient());
      EnginesTest.assertClose(
          "running statistics of " + units, found.parameters(), ops.parameters());
      try {
        Parallel.setThreads(threads == 1 ? 3 : 1);
        assertThat(trial.run(FLOAT, true).gradient().data().asFloat())
            .isEqualTo(found.gradient().data().asFloat());
      } finally {
        Parallel.setThreads(threads);
      }
    }
  }

  @Test
  void bundlesTakeRunsOfEqualCropsAndLeaveTheRest() {
    ConvTrunk trunk =
        ConvTrunk.builder(1, List.of(ConvUnit.of(2, 3)))
            .crops(Crops.sliding(10, 5), Readout.max())
            .build();
    INDArray mask = Ops.mask(FLOAT, new int[] {20, 15, 20, 7}, 20).reshape(4, 20);
    LaneBundles sorted = LaneBundles.of(new Pieces(trunk, 4, 20, mask), 4, 2);
    assertThat(sorted.bundles())
        .extracting(LaneBundles.Bundle::firsts)
        .containsExactly(new int[] {0, 3, 6}, new int[] {2, 8});
    assertThat(sorted.bundles()).extracting(LaneBundles.Bundle::run).containsExactly(2, 1);
    assertThat(sorted.singles()).containsExactly(9);
  }

  private static List<ConvUnit> units(Random random) {
    List<ConvUnit> units = new ArrayList<>();
    for (int u = random.nextInt(3); u >= 0; u--) {
      ConvUnit unit =
          ConvUnit.of(1 + random.nextInt(9), 1 + random.nextInt(8))
              .withStride(1 + random.nextInt(3));
      unit = unit.withPadding(random.nextInt(unit.reach() + 1), random.nextInt(unit.reach() + 1));
      unit = random.nextBoolean() ? unit.withBatchNorm() : unit;
      unit = random.nextInt(3) == 0 ? unit.linear() : unit;
      int pool = 1 + random.nextInt(3);
      units.add(random.nextBoolean() ? unit.withMaxPool(pool) : unit.withAveragePool(pool));
    }
    return units;
  }
}
