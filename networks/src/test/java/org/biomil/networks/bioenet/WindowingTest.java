package org.biomil.networks.bioenet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.networks.internal.Settings;
import org.junit.jupiter.api.Test;

class WindowingTest {
  private static final double RATE = 100;
  private static final int BAGS = 99;

  /** Bag b has grade b % 3. */
  private static Windowing fit(Map<String, String> settings, IntFunction<double[]> signal) {
    List<Bag> bags =
        IntStream.range(0, BAGS)
            .mapToObj(
                b -> Bag.of("b" + b, Segment.of(Recording.of(List.of("x"), RATE, signal.apply(b)))))
            .toList();
    double[] labels = IntStream.range(0, BAGS).mapToDouble(b -> b % 3).toArray();
    Map<String, String> all = new HashMap<>(new BioeNetFamily().presets().get("default"));
    all.putAll(new BioeNetFamily().defaultsFor(Settings.bind(BioeNetSettings.class, all), bags));
    all.putAll(settings);
    return Windowing.fit(Settings.bind(Windowing.Options.class, all), bags, labels);
  }

  private static double[] square(int samples, double level, double amplitude) {
    return IntStream.range(0, samples)
        .mapToDouble(i -> level + (i % 2 == 0 ? amplitude : -amplitude))
        .toArray();
  }

  @Test
  void aTellingAmplitudeBecomesALogarithmBesideTheShape() {
    IntFunction<double[]> decades = b -> square(200, 0, Math.pow(10, b % 3));
    Windowing windowing = fit(Map.of(), decades);
    float[][] inputs = windowing.scaled(new float[][] {{100, -100}});
    assertThat(inputs).hasDimensions(2, 2);
    assertThat(inputs[0]).containsExactly(1, -1);
    // One decade above the median, from which two thirds of the bags are one decade away.
    assertThat(inputs[1][0]).isCloseTo(1.5f, within(0.01f));
    assertThat(windowing.scaled(new float[1][2])[1][0]).isFinite();
    assertThat(fit(Map.of("size-inputs", "false"), decades).scaled(new float[][] {{100, -100}}))
        .isDeepEqualTo(new float[][] {{10, -10}});
  }

  @Test
  void onlySizesThatFollowTheLabelsAreSeen() {
    assertThat(fit(Map.of(), b -> square(200, b / 3, 1 + b / 3)).sizes()).isEmpty();
    assertThat(fit(Map.of(), b -> square(200, b % 3, 1 + b / 3)).sizes())
        .extracting(SizeInput::measure)
        .containsExactly(SizeInput.Measure.LEVEL);
  }

  @Test
  void windowsLeaveRoomToShiftAndFitMostBags() {
    assertThat(fit(Map.of(), b -> square(200, 0, 1)).samples()).isEqualTo(150);
    assertThat(fit(Map.of(), b -> square(2000, 0, 1)).samples()).isEqualTo(1000);
    assertThat(fit(Map.of(), b -> square(b < 20 ? 500 : 2000, 0, 1)).samples()).isEqualTo(500);
    assertThat(fit(Map.of(), b -> square(b < 20 ? 9 : 2000, 0, 1)).samples()).isEqualTo(400);
  }
}
