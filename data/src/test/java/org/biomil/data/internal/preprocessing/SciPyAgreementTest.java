package org.biomil.data.internal.preprocessing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.biomil.data.internal.dsp.Resampler;
import org.biomil.data.internal.dsp.ZeroPhaseFilter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Expected values come from SciPy 1.10.1, at the seven places that {@link #pick} names. */
class SciPyAgreementTest {
  private static final double[] CHIRP =
      IntStream.range(0, 600)
          .mapToDouble(i -> 0.6 * Math.sin(0.002 * i * i) + 0.4 * Math.cos(0.05 * i))
          .toArray();

  /** {@code resample_poly(x, to, from, padtype="edge")}, whose phases do not quite sum to one. */
  @ParameterizedTest
  @CsvSource({
    "360, 150, 0.4000 0.4039 0.3391 -0.7417 -0.3610 -0.0202 -0.0150",
    "125, 150, 0.4003 0.4005 0.6496 -0.7851 -0.1920 -0.1850 0.7278",
    "1000, 250, 0.4002 0.4115 0.0685 -0.3047 -0.3674 -0.0767 -0.0584",
    "257, 150, 0.4000 0.4019 0.4204 -0.7025 -0.0717 0.0315 -0.0698"
  })
  void resamples(double from, double to, String expected) {
    assertThat(pick(new Resampler(from, to).apply(CHIRP)))
        .containsExactly(parse(expected), within(1e-3));
  }

  /** {@code sosfiltfilt(butter(...), x, padtype="even", padlen=min(599, settling))}. */
  @ParameterizedTest
  @CsvSource({
    "2, 150, 0.5, 50, 0.271778 0.272506 0.642026 -0.766375 -0.219442 0.079020 0.185689",
    "3, 100, 0.4, 10, 0.263376 0.264102 0.444044 -0.304800 -0.364264 0.158533 0.161533",
    "6, 100, 0.4, 10, 0.271363 0.272152 0.483799 -0.299631 -0.374959 0.157474 0.160806",
    "1, 250, 5, 15, -0.052895 -0.053070 0.100895 -0.039146 -0.023892 0.097299 0.100612",
    "5, 360, 0, 40, 0.400000 0.400700 0.573985 -0.304566 -0.349321 0.006984 0.010190",
    "3, 360, 1, 0, 0.304201 0.304909 0.637165 -0.783918 -0.183426 -0.405039 0.723783",
    "4, 1000, 20, 450, -0.099431 -0.099403 0.510521 -0.480869 0.157273 -0.388420 0.648999"
  })
  void filters(int order, double rate, double low, double high, String expected) {
    assertThat(pick(ZeroPhaseFilter.butterworth(order, rate, low, high).apply(CHIRP)))
        .containsExactly(parse(expected), within(1e-6));
  }

  private static double[] pick(double[] y) {
    int n = y.length;
    return IntStream.of(0, 1, n / 4, n / 2, 3 * n / 4, n - 2, n - 1)
        .mapToDouble(i -> y[i])
        .toArray();
  }

  private static double[] parse(String values) {
    return Arrays.stream(values.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }
}
