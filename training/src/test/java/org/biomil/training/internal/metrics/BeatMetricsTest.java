package org.biomil.training.internal.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.data.Span;
import org.biomil.data.internal.beats.SensorDelay;
import org.junit.jupiter.api.Test;

class BeatMetricsTest {
  private static final double[] EVERY_SECOND =
      IntStream.range(0, 60).mapToDouble(i -> i + 0.5).toArray();

  private static Map<String, Double> metrics(double[] reference, double[] found, Span... unusable) {
    double delay = SensorDelay.between(reference, found);
    return BeatMetrics.of(
        List.of(BeatAgreement.of(new Span(0, 60), reference, found, List.of(unusable), delay)));
  }

  @Test
  void aConstantDelayCostsNothing() {
    Random random = new Random(1);
    for (double delay : new double[] {-0.3, 0, 0.25, 0.6}) {
      double[] reference =
          Arrays.stream(EVERY_SECOND).map(t -> t + random.nextDouble(-0.1, 0.1)).toArray();
      Map<String, Double> metrics =
          metrics(
              reference,
              Arrays.stream(reference).map(t -> t + delay).filter(t -> t < 60).toArray());
      assertThat(metrics.get("delay_ms")).isCloseTo(1000 * delay, within(1e-6));
      assertThat(metrics.get("f1")).isEqualTo(1);
      assertThat(metrics.get("mae")).isCloseTo(0, within(1e-9));
      assertThat(metrics.get("correlation")).isCloseTo(1, within(1e-9));
    }
  }

  @Test
  void oneMissedBeatByHand() {
    Map<String, Double> metrics =
        metrics(EVERY_SECOND, Arrays.stream(EVERY_SECOND).filter(t -> t != 30.5).toArray());
    // 57 intervals at 60 beats/min and one at 30.
    double bias = -30.0 / 58;
    assertThat(metrics.get("precision")).isEqualTo(1);
    assertThat(metrics.get("recall")).isEqualTo(59.0 / 60);
    assertThat(metrics.get("mae")).isCloseTo(-bias, within(1e-9));
    assertThat(metrics.get("bias")).isCloseTo(bias, within(1e-9));
    assertThat(metrics.get("loa_upper")).isCloseTo(bias + 1.96 * 30 / Math.sqrt(58), within(1e-9));
    assertThat(metrics.get("interval_error_ms")).isCloseTo(1000.0 / 58, within(1e-9));
  }

  @Test
  void aUsableMinuteWithoutBeatsIsCountedAsUnrated() {
    assertThat(metrics(EVERY_SECOND, EVERY_SECOND)).containsEntry("unrated_minutes", 0.0);
    assertThat(metrics(EVERY_SECOND, new double[] {30.5}))
        .containsEntry("unrated_minutes", 1.0)
        .containsEntry("mae", Double.NaN);
  }

  @Test
  void anUnusableStretchLowersCoverageAndGivesNoInterval() {
    Span gap = new Span(20, 35);
    Map<String, Double> metrics =
        metrics(
            EVERY_SECOND, Arrays.stream(EVERY_SECOND).filter(t -> !gap.contains(t)).toArray(), gap);
    assertThat(metrics).containsEntry("f1", 1.0).containsEntry("mae", 0.0);
    assertThat(metrics).containsEntry("coverage", 0.75).containsEntry("recall_all_time", 0.75);
  }
}
