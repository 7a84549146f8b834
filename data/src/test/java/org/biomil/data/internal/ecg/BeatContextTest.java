package org.biomil.data.internal.ecg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.biomil.data.Channel;
import org.biomil.data.internal.crops.Crop;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.dsp.MeanAndDeviation;
import org.junit.jupiter.api.Test;

class BeatContextTest {
  private static final BeatContext STEP = new BeatContext(125, 64, 0);

  /** Six wide, early beats at 60, 260... and, between them, only six narrow ones at 200, 400... */
  private static float[] bigeminy(double gain) {
    return signal(
        i ->
            gain
                * (bell((i + 100) % 200 - 100, 1.3) * (i > 100 ? 1 : 0)
                    - 1.5 * bell((i + 40) % 200 - 100, 4)));
  }

  @Test
  void theConductedBeatIsTypicalInBigeminy() {
    Cropped beats = STEP.cut(new float[][] {bigeminy(1)});
    assertThat(beats.crops())
        .extracting(Crop::centre)
        .containsExactly(60, 200, 260, 400, 460, 600, 660, 800, 860, 1000, 1060, 1200);
    for (int k = 0; k < 12; k++) {
      double difference =
          MeanAndDeviation.of(Arrays.copyOfRange(beats.samples()[1], 64 * k, 64 * k + 64))
              .deviation();
      assertThat(difference).isBetween(k % 2 == 0 ? 0.5 : 0, k % 2 == 0 ? 2 : 0.01);
    }
    assertThat((double) beats.measures()[0][2]).isCloseTo(3 * Math.log(60 / 100.0), within(1e-5));
    assertThat((double) beats.measures()[1][2]).isCloseTo(3 * Math.log(140 / 100.0), within(1e-5));
  }

  @Test
  void narrowBeatsStayTypicalAmongInterpolatedWideOnesThoughSamplingBlursThem() {
    float[] lead =
        signal(
            i ->
                IntStream.range(0, 11)
                    .mapToDouble(
                        k ->
                            bell(i - 30 - 110.37 * k, 1)
                                + 2.5 * bell(i - 88 - 110.37 * k, 1.9)
                                - 1.3 * bell(i - 92 - 110.37 * k, 1.6))
                    .sum());
    int[] beats = BeatFinder.find(lead, 125);
    int typical = beats[new BeatStrip(lead, 125, beats, 0, beats.length).typical];
    assertThat(Math.IEEEremainder(typical - 30, 110.37)).isCloseTo(0, within(1.0));
  }

  @Test
  void smallConductedBeatsAreFoundBetweenTallEctopicOnes() {
    float[] lead =
        signal(
            i ->
                bell(i % 150 - 120, 1.2)
                    + 6 * bell(i % 150 - 30, 2.6)
                    + 0.5 * bell(i % 150 - 100, 3));
    assertThat(BeatFinder.find(lead, 125)).hasSize(17).startsWith(30, 120, 180, 270);
  }

  @Test
  void theUnitOfTheSignalDoesNotMatter() {
    Cropped millivolts = STEP.cut(new float[][] {bigeminy(1)});
    for (double gain : new double[] {1e-3, 1e3}) {
      Cropped other = STEP.cut(new float[][] {bigeminy(gain)});
      for (int m = 0; m < BeatContext.MEASURES; m++) {
        assertThat(other.measures()[m]).containsExactly(millivolts.measures()[m], within(1e-3f));
      }
      assertThat(other.samples()[0]).containsExactly(millivolts.samples()[0], within(1e-4f));
    }
  }

  @Test
  void aDeadLeadHandsOverToTheNext() {
    assertThat(STEP.cut(new float[][] {new float[1250], bigeminy(1)}).crops()).hasSize(12);
    assertThat(STEP.cut(new float[1][1250]).empty()).isTrue();
  }

  @Test
  void anySignalGivesFiniteNumbersAndOrderedBeats() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 300; trial++) {
      float[][] signal = new float[1 + trial % 2][1 + random.nextInt(trial < 150 ? 120 : 4000)];
      double density = Math.pow(random.nextDouble(), 4);
      double size = Math.pow(10, random.nextInt(-9, 10));
      for (int i = 0; i < signal[0].length; i++) {
        signal[0][i] = random.nextDouble() < density ? (float) (size * random.nextGaussian()) : 0;
      }
      Cropped beats = STEP.cut(signal);
      assertThat(beats.crops().stream().map(Crop::centre).toList())
          .isSorted()
          .doesNotHaveDuplicates();
      for (float[][] rows : List.of(beats.samples(), beats.measures())) {
        assertThat(
                Arrays.stream(rows).mapToDouble(row -> MeanAndDeviation.of(row).deviation()).sum())
            .isFinite();
      }
    }
  }

  @Test
  void anEcgIsKnownByItsShapeAndOtherSignalsAreNotTakenForOne() {
    SplittableRandom random = new SplittableRandom(2);
    float[] ecg =
        signal(
            i ->
                bell(i % 100 - 50, 1.3)
                    + 0.3 * bell(i % 100 - 82, 6)
                    + 0.01 * random.nextGaussian());
    assertThat(isEcg("ch1", ecg)).isTrue();
    assertThat(isEcg("EMG", ecg)).isFalse();
    assertThat(isEcg("II", signal(i -> random.nextGaussian()))).isFalse();
    assertThat(isEcg("ch1", signal(i -> Math.sin(i / 16.0)))).isFalse();
    assertThat(isEcg("ch1", signal(i -> Math.sin(i / 2.0)))).isFalse();
    assertThat(isEcg("ch1", signal(i -> bell(i % 100 - 30, 10) + 0.4 * bell(i % 100 - 60, 10))))
        .isFalse();
  }

  private static boolean isEcg(String name, float[] piece) {
    return EcgLeads.isEcg(new Channel(name, "", 125, piece.length), List.of(piece), 125);
  }

  private static double bell(double lag, double width) {
    return Math.exp(-lag * lag / (2 * width * width));
  }

  private static float[] signal(IntToDoubleFunction value) {
    float[] x = new float[1250];
    for (int i = 0; i < x.length; i++) {
      x[i] = (float) value.applyAsDouble(i);
    }
    return x;
  }
}
