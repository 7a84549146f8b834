package org.biomil.data.internal.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResamplerTest {
  @ParameterizedTest
  @CsvSource({
    "360, 125",
    "250, 125",
    "100, 250",
    "128, 125",
    "125, 125",
    "20000, 100",
    "333.3331, 125"
  })
  void aLongStretchEqualsItsSamplesOneAtATime(double fromRate, double toRate) {
    double[] x = new Random(1).doubles(50_000).toArray();
    Resampler resampler = new Resampler(fromRate, toRate);
    double[] single = new double[resampler.apply(x).length];
    Arrays.setAll(single, m -> resampler.apply(x, 0, m, 1)[0]);
    assertThat(resampler.apply(x)).containsExactly(single, within(1e-12));

    int from = single.length / 3 + 1;
    int offset = (int) resampler.firstInput(from);
    assertThat(
            resampler.apply(
                Arrays.copyOfRange(x, offset, x.length), offset, from, single.length - from))
        .containsExactly(Arrays.copyOfRange(single, from, single.length), within(1e-12));
  }
}
