package org.biomil.training.internal.descent;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.networks.internal.Schedule;
import org.biomil.networks.internal.Settings;
import org.biomil.training.ToyBags;
import org.junit.jupiter.api.Test;

class ScheduleTest {
  private static Schedule schedule(Map<String, String> settings) {
    return Settings.bind(Schedule.class, settings);
  }

  @Test
  void balancingRepeatsTheRareClassAndDropsNothing() {
    List<Bag> bags = ToyBags.of(20, 1).bags();
    int[] training = {0, 2, 4, 6, 8, 10, 12, 1, 3};
    List<int[]> batches =
        new BatchPlan(schedule(Map.of("balance", "true", "batch-size", "4")), bags, training)
            .batches(new Random(1));
    int[] all = batches.stream().flatMapToInt(IntStream::of).toArray();
    assertThat(all).hasSize(14).containsOnly(training);
    assertThat(IntStream.of(all).filter(bag -> bag % 2 == 1).count()).isEqualTo(7);
    assertThat(batches.stream().mapToInt(batch -> batch.length).toArray()).containsOnly(3, 4);
  }

  /** Feeds epochs whose only weight is their number, and returns the last epoch and kept weight. */
  private static float[] follow(Map<String, String> settings, double... losses) {
    EarlyStopping selection = new EarlyStopping(schedule(settings));
    List<Map<String, Double>> curve = new ArrayList<>();
    float[] kept = {0};
    while (!selection.isOver(curve)) {
      curve.add(Map.of(EarlyStopping.VALIDATION_LOSS, losses[curve.size()]));
      kept = selection.keep(curve, kept, new float[] {curve.size()});
    }
    return new float[] {curve.size(), kept[0]};
  }

  @Test
  void earlyStoppingKeepsTheBestEpoch() {
    assertThat(follow(Map.of("patience", "2"), 5, 6, 3, 4, 3.5, 1)).containsExactly(5, 3);
  }

  @Test
  void averagingKeepsTheMeanOfTheLastEpochs() {
    assertThat(follow(Map.of("epochs", "6", "average-weights", "0.5"), 1, 2, 3, 4, 5, 6))
        .containsExactly(6, 5);
  }
}
