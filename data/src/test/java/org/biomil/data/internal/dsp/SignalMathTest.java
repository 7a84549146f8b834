package org.biomil.data.internal.dsp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SignalMathTest {
  private static final double[] ODD = {Double.NaN, Double.POSITIVE_INFINITY, -Double.MAX_VALUE};

  @Test
  void aQuantileIsTheValueThatSortingPutsThere() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      int levels = trial % 2 == 0 ? 3 : 1000;
      double[] x = random.ints(1 + random.nextInt(90), -levels, levels).asDoubleStream().toArray();
      if (trial % 7 == 0) {
        x[random.nextInt(x.length)] = ODD[random.nextInt(ODD.length)];
      }
      double[] before = x.clone();
      int from = random.nextInt(x.length);
      double share = trial % 11 == 0 ? 1 : random.nextDouble();
      double[] sorted = Arrays.stream(x, from, x.length).sorted().toArray();

      assertThat(new double[] {SignalMath.quantile(x, from, x.length + 2, share)})
          .containsExactly(sorted[(int) (share * (sorted.length - 1))]);
      assertThat(x).isEqualTo(before);
    }
  }
}
