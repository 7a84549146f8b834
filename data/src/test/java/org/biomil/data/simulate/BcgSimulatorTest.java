package org.biomil.data.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.biomil.data.Bag;
import org.biomil.data.Channel;
import org.biomil.data.Datasets;
import org.biomil.data.internal.beats.ReferenceChannel;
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
}
