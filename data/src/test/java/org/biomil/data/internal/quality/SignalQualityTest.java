package org.biomil.data.internal.quality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Datasets;
import org.biomil.data.ReadOptions;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.SharedData;
import org.biomil.data.Span;
import org.biomil.data.internal.labels.Spans;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SignalQualityTest {
  private static final SignalProfile NONE = SignalProfile.UNKNOWN;
  private final Random random = new Random(1);

  private double[] noise(int samples) {
    return IntStream.range(0, samples).mapToDouble(i -> random.nextGaussian()).toArray();
  }

  private static SignalQuality quality(double rate, double[]... channels) {
    List<String> names = IntStream.range(0, channels.length).mapToObj(c -> "c" + c).toList();
    return SignalQuality.of(Segment.of(Recording.of(names, rate, channels)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 50, 360, 23_437.5})
  void gapsArePlacedToTheSampleAndFlatStretchesTakeAMargin(double rate) {
    int block = (int) Math.max(64, rate);
    double[] x = noise(40 * block);
    Arrays.fill(x, 10 * block + 3, 12 * block, Double.NaN);
    Arrays.fill(x, 25 * block, 28 * block, 5);
    List<Span> usable = quality(rate, x).usable(NONE);
    assertThat(usable.stream().flatMap(s -> List.of(s.start(), s.end()).stream()).toList())
        .usingElementComparator((a, b) -> Math.abs(a - b) < 1e-6 ? 0 : 1)
        .containsExactly(
            0.0,
            (10 * block + 3) / rate,
            12 * block / rate,
            24.8 * block / rate,
            28.2 * block / rate,
            40 * block / rate);
  }

  @Test
  void deadSignalsHaveNoUsableTime() {
    double[] rails = new double[3600];
    Arrays.setAll(rails, i -> i / 100 % 2 == 0 ? 5 : -5);
    double[] patchy = noise(3600);
    Arrays.setAll(patchy, i -> i % 5 == 0 ? patchy[i] : Double.NaN);
    double[] infinite = new double[3600];
    Arrays.fill(infinite, Double.POSITIVE_INFINITY);
    for (double[] x : List.of(new double[3600], new double[20], rails, patchy, infinite)) {
      assertThat(quality(360, x).usable(NONE)).isEmpty();
    }
  }

  @Test
  void clippedPeaksAreUsableAndSaturationIsNot() {
    double[] x = noise(36_000);
    Arrays.setAll(x, i -> Math.max(-1, Math.min(1, x[i])));
    assertThat(quality(360, x).usable(NONE)).containsExactly(new Span(0, 100));
    for (int i = 7200; i < 10_800; i++) {
      x[i] = Math.max(-1, Math.min(1, 100 * Math.sin(i / 20.0)));
    }
    assertThat(quality(360, x).usable(NONE)).containsExactly(new Span(0, 19), new Span(31, 100));
  }

  @Test
  void shortGapsAndOneDeadChannelLeaveTheTimeUsable() {
    double[] x = noise(3600);
    Arrays.fill(x, 1000, 1100, Double.NaN);
    SignalQuality quality = quality(360, x, new double[3600]);
    assertThat(quality.usable(NONE)).containsExactly(new Span(0, 10));
    assertThat(quality.dead(1, NONE)).containsExactly(new Span(0, 10));
    assertThat(quality.amplitude(0)).isCloseTo(1, within(0.05));
  }

  @Test
  void aCoarseSensorAtRestIsHealthyIfTheTrainingBagsRestToo() {
    List<SignalQuality> bags = new ArrayList<>();
    for (int b = 0; b < 40; b++) {
      double[] x = noise(960);
      for (int i = 0; i < x.length; i++) {
        x[i] = b % 4 > 0 ? Math.rint(5 * x[i]) / 64 : i % 300 < 290 ? 0 : 1.0 / 64;
      }
      bags.add(quality(32, x));
    }
    SignalProfile profile = SignalProfile.of(bags);
    assertThat(bags.get(0).usable(NONE)).isEmpty();
    assertThat(bags).allMatch(bag -> bag.usable(profile).equals(List.of(new Span(0, 30))));
    assertThat(quality(32, new double[960]).usable(profile)).isEmpty();
  }

  @Test
  void aCoarseSensorThatFlickersBetweenTwoStepsIsNotPinned() {
    double[] x = random.ints(960, 63, 65).mapToDouble(step -> step / 64.0).toArray();
    assertThat(quality(32, x).usable(NONE)).containsExactly(new Span(0, 30));
  }

  /** The one needle EMG that is flagged is zero for all but 0.4% of its samples. */
  @ParameterizedTest
  @CsvSource({"af2017/test.csv,", "tremor/tim.csv,", "emglab/manifest.csv,N2001A06BB08.hea"})
  void healthyPublicDataIsUsableThroughout(String manifest, @Nullable String dead) {
    ReadOptions options =
        manifest.startsWith("tremor") ? ReadOptions.none().withRate(50) : ReadOptions.none();
    List<String> flagged = new ArrayList<>();
    for (Bag bag : Datasets.read(SharedData.path(manifest), options).bags()) {
      SignalQuality quality = SignalQuality.of(bag.segment());
      if (!quality.usable(NONE).equals(List.of(quality.span()))) {
        flagged.add(Path.of(bag.segment().recording().name()).getFileName().toString());
      }
    }
    assertThat(flagged).isEqualTo(dead == null ? List.of() : List.of(dead));
  }

  @Test
  void dropoutsInSomeTrainingBagsDoNotBecomeNormal() {
    List<SignalQuality> bags = new ArrayList<>();
    for (int b = 0; b < 40; b++) {
      double[] x = noise(1000);
      Arrays.fill(x, 0, b % 3 == 0 ? 800 : 0, 0);
      bags.add(quality(100, x));
    }
    SignalProfile profile = SignalProfile.of(bags);
    assertThat(bags.stream().filter(q -> !q.suffices(Spans.seconds(q.usable(profile)), profile)))
        .hasSize(14);
  }
}
