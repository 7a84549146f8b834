package org.biomil.data.internal.preprocessing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.internal.dsp.Resampler;
import org.junit.jupiter.api.Test;

class PreprocessingTest {
  private static final double NAN = Double.NaN;
  private static final Preprocessing ECG = Preprocessing.at(150).withBand(0.5, 50);

  private static Segment segment(double rate, double... samples) {
    return Segment.of(Recording.of(List.of("x"), rate, samples));
  }

  private static double[] sine(double hertz, double rate, int count) {
    return IntStream.range(0, count)
        .mapToDouble(i -> Math.sin(2 * Math.PI * hertz * i / rate))
        .toArray();
  }

  @Test
  void piecesMatchTheWholeEvenAcrossGaps() {
    Random random = new Random(1);
    for (double rate : new double[] {100, 150, 360, 359.9871}) {
      double[] x = random.doubles(60_000).toArray();
      Arrays.fill(x, 0, 50, NAN);
      Arrays.fill(x, 10_000, 45_000, NAN);
      PreparedSignal signal = ECG.open(segment(rate, x));
      float[] whole = signal.readAll()[0];
      for (int from = 0; from < whole.length; from += 2999) {
        int count = Math.min(2999, whole.length - from);
        assertThat(signal.read(from, count)[0])
            .containsExactly(Arrays.copyOfRange(whole, from, from + count), within(2e-6f));
      }
    }
  }

  @Test
  void aStripEqualsTheSameSamplesAsAnArray() {
    double[] x = new Random(2).doubles(10_000).toArray();
    Arrays.fill(x, 700, 750, NAN);
    Segment strip = new Segment(segment(360, x).recording(), 2, 12);
    assertThat(ECG.apply(strip))
        .isDeepEqualTo(ECG.apply(segment(360, Arrays.copyOfRange(x, 720, 4320))));
  }

  @Test
  void bridgesGapsAndHoldsTheEnds() {
    Preprocessing none = Preprocessing.at(1);
    assertThat(none.apply(segment(1, NAN, 1, NAN, Double.POSITIVE_INFINITY, 4, 1e300))[0])
        .containsExactly(1, 1, 2, 3, 4, 4);
    assertThat(none.apply(segment(1, NAN, NAN))[0]).containsExactly(0, 0);
  }

  @Test
  void alignsChannelsOfDifferentRatesAndLengths() {
    List<Channel> channels =
        List.of(new Channel("a", "", 500, 2000), new Channel("b", "", 62.5, 200));
    double[][] samples = {sine(3, 500, 2000), sine(3, 62.5, 200)};
    float[][] x = Preprocessing.at(100).apply(Segment.of(Recording.of("r", channels, samples)));
    assertThat(x).hasDimensions(2, 400);
    assertThat(Arrays.copyOfRange(x[1], 20, 300))
        .containsExactly(Arrays.copyOfRange(x[0], 20, 300), within(3e-3f));
    assertThat(x[1][399]).isCloseTo((float) samples[1][199], within(1e-6f));
  }

  @Test
  void flatAndVeryShortSignalsGiveZeros() {
    for (int count : new int[] {1, 2, 5, 1000}) {
      double[] x = new double[count];
      Arrays.fill(x, 1234.567);
      for (Preprocessing steps : List.of(ECG, ECG.withBand(0, 40), ECG.withBand(0, 0))) {
        float[] y = steps.withNormalization(Normalization.Z_SCORE).apply(segment(360, x))[0];
        assertThat(y).isNotEmpty().containsExactly(new float[y.length], within(0f));
      }
    }
  }

  @Test
  void normalisesByEachRule() {
    Segment x = segment(1, 0, 0, 0, 4);
    Preprocessing steps = Preprocessing.at(1);
    assertThat(steps.withNormalization(Normalization.CENTER).apply(x)[0])
        .containsExactly(-1, -1, -1, 3);
    assertThat(steps.withNormalization(Normalization.MEAN_ABSOLUTE).apply(x)[0][3]).isEqualTo(2);
    assertThat(steps.withNormalization(Normalization.Z_SCORE).apply(x)[0][3])
        .isCloseTo((float) Math.sqrt(3), within(1e-6f));
  }

  @Test
  void refusesImpossibleBandsAndRates() {
    assertThatThrownBy(() -> ECG.withBand(40, 5)).hasMessageContaining("40.0 to 5.0");
    assertThatThrownBy(() -> ECG.withBand(80, 0)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> ECG.withBand(1e-9, 0)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> ECG.apply(segment(1e-3, 1, 2)))
        .hasMessageContaining("cannot resample");
  }

  @Test
  void resamplingRemovesAliasesAndDoesNotDrift() {
    double[] alias = new Resampler(360, 150).apply(sine(110, 360, 3600));
    assertThat(Arrays.copyOfRange(alias, 20, 1480)).containsExactly(new double[1460], within(2e-3));
    double rate = 100 * Math.PI;
    double[] kept = new Resampler(rate, 150).apply(sine(20, rate, 500_000));
    assertThat(Arrays.copyOfRange(kept, 238_000, 238_500))
        .containsExactly(
            Arrays.copyOfRange(sine(20, 150, 238_500), 238_000, 238_500), within(3e-3));
  }

  @Test
  void cacheGivesTheSameSignalsFromHeapAndDisk() {
    float[][][] signals = new float[6][][];
    Arrays.setAll(
        signals,
        i -> ECG.apply(segment(150, new Random(i).doubles(i == 5 ? 300_000 : 100 + i).toArray())));
    for (long budget : new long[] {0, 1000, Long.MAX_VALUE}) {
      AtomicLong left = new AtomicLong(budget);
      try (SignalCache cache = SignalCache.of(6, i -> signals[i], left)) {
        assertThat(left.get() < budget).isEqualTo(budget > 0);
        for (int i = 0; i < 6; i++) {
          assertThat(cache.read(i)[0]).isEqualTo(signals[i][0]);
          assertThat(cache.read(i, 7, 20)[0]).isEqualTo(Arrays.copyOfRange(signals[i][0], 7, 27));
        }
      }
      assertThat(left).hasValue(budget);
    }
  }
}
