package org.biomil.data.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import org.biomil.data.Bag;
import org.biomil.data.Channel;
import org.biomil.data.Datasets;
import org.biomil.data.internal.beats.ReferenceChannel;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BcgSimulatorTest {
  private final BcgSimulator simulator = BcgSimulator.defaults().subjects(2).seconds(60).seed(5);

  @Test
  void writesWhatItSimulates(@TempDir Path dir) {
    simulator.write(dir);
    Bag read = Datasets.read(dir.resolve("s02-test.csv")).bags().get(0);
    BcgSubject subject = simulator.subject(2);
    assertThat(ReferenceChannel.times(read))
        .containsExactly(ReferenceChannel.times(subject.bag(30, 60)), within(1e-3));
    assertThat(read.segment().recording().read(3, 0, 6000))
        .containsExactly(subject.sensors().read(3, 0, 6000), within(0.01));
    assertThat(Datasets.read(dir.resolve("train.csv")).bags().get(0).subject())
        .contains("simulated-s01");
    assertThat(Datasets.read(dir.resolve("test.csv")).bags().get(0).subject())
        .contains("simulated-s02");
    assertThat(simulator.seed(6).subject(2).reference()).isNotEqualTo(subject.reference());
  }

  @Test
  void aPulseChannelBecomesTheReferenceAndIsHidden(@TempDir Path dir) {
    simulator.withPulseChannel().write(dir);
    Bag bag =
        Datasets.withReference(Datasets.read(dir.resolve("s01-train.csv")), "pulse").bags().get(0);
    assertThat(bag.segment().recording().channels())
        .extracting(Channel::name)
        .doesNotContain("pulse");
    assertThat(ReferenceChannel.times(bag))
        .containsExactly(ReferenceChannel.times(simulator.subject(1).bag(0, 30)), within(0.02));
  }

  @Test
  void aChestHasTwoBurstsAfterEachRWave(@TempDir Path dir) {
    BcgSimulator chest = simulator.onChest();
    chest.write(dir);
    Bag bag =
        Datasets.withReference(Datasets.read(dir.resolve("manifest.csv")), "ecg").bags().get(0);
    double[] waves = ReferenceChannel.times(chest.subject(1).bag(0, 60));
    assertThat(ReferenceChannel.times(bag)).containsExactly(waves, within(0.06));
    float[][] axes = Preprocessing.at(100).withBand(15, 45).apply(bag.segment());
    float[] level = SignalMath.rms(axes[axes.length - 1], 7);
    double[] usual = new double[55];
    Arrays.setAll(
        usual,
        lag ->
            SignalMath.median(
                Arrays.stream(waves)
                    .map(t -> level[Math.min(5999, (int) (100 * t) + lag)])
                    .toArray()));
    assertThat(usual[7]).isGreaterThan(2 * usual[25]);
    assertThat(SignalMath.quantile(usual, 28, 48, 1)).isGreaterThan(2 * usual[25]);
  }
}
