package org.biomil.training.internal.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InversionsTest {
  @Test
  void agreesWithCountingEveryPairWhenThereAreTies() {
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed);
      double[] truth = random.ints(seed, 0, 5).asDoubleStream().toArray();
      double[] estimates = random.ints(seed, 0, 20).asDoubleStream().toArray();
      long expected = 0;
      long tied = 0;
      for (int i = 0; i < seed; i++) {
        for (int j = 0; j < seed; j++) {
          expected += truth[i] < truth[j] && estimates[i] > estimates[j] ? 1 : 0;
          tied += truth[i] < truth[j] && estimates[i] == estimates[j] ? 1 : 0;
        }
      }
      assertThat(Inversions.count(truth, estimates)).isEqualTo(expected);
      if (seed > 1) {
        assertThat(Inversions.share(truth, estimates))
            .isEqualTo((2.0 * expected + tied) / (seed * (seed - 1)));
      }
    }
  }

  @Test
  void countsMorePairsThanAnIntHolds() {
    double[] rising = IntStream.range(0, 100_000).asDoubleStream().toArray();
    double[] falling = IntStream.range(0, 100_000).mapToDouble(i -> -i).toArray();
    assertThat(Inversions.count(rising, falling)).isEqualTo(4_999_950_000L);
  }
}
