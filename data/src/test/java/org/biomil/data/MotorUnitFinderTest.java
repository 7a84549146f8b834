package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.biomil.data.MotorUnitFinder.Grouping;
import org.biomil.data.internal.emg.TrainAgreement;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The signals here are sums of closed-form waves, which owe nothing to the simulator. */
@Tag("slow")
class MotorUnitFinderTest {
  private static final double SECONDS = 6;
  private static final double RATE = 10_000;

  private final Random random = new Random(1);

  private double[] noise(double rate) {
    return DoubleStream.generate(() -> 8 * random.nextGaussian())
        .limit((long) (SECONDS * rate))
        .toArray();
  }

  private static double[] times(DoubleSupplier interval) {
    return DoubleStream.iterate(0.05, t -> t < SECONDS - 0.05, t -> t + interval.getAsDouble())
        .toArray();
  }

  private double[] train(double hertz) {
    return times(() -> (1 + 0.12 * random.nextGaussian()) / hertz);
  }

  /** Adds the derivative of a Gaussian of {@code width} ms, with this peak-to-peak amplitude. */
  private static void add(double[] x, double rate, double[] times, double width, double amplitude) {
    for (double time : times) {
      for (int i = (int) ((time - 0.01) * rate); i < (time + 0.01) * rate; i++) {
        double u = 1000 * (i / rate - time) / width;
        x[i] += amplitude / 2 * u * Math.exp(0.5 - u * u / 2);
      }
    }
  }

  private static Bag bag(String id, double rate, double[] x) {
    return Bag.of(id, Segment.of(Recording.of(List.of("EMG"), rate, x)));
  }

  private Bag oneUnit(String id) {
    double[] x = noise(RATE);
    add(x, RATE, train(10), 0.5, 400);
    return bag(id, RATE, x);
  }

  private static MotorUnits find(Bag... bags) {
    return MotorUnitFinder.defaults().find(Dataset.of("test", List.of(bags)));
  }

  @Test
  void findsKnownUnitsAtAnyRateAndUnitThroughHumAndDeadStretches() {
    double[] widths = {0.4, 1.2, 0.6};
    double[] amplitudes = {900, -500, -200};
    double[] hertz = {8, 11, 14};
    for (double[] form : new double[][] {{4000, 1e-3}, {23_437.5, 1}, {50_000, 1e-6}}) {
      double rate = form[0];
      double[] x = noise(rate);
      List<double[]> truth = Arrays.stream(hertz).mapToObj(this::train).toList();
      IntStream.range(0, 3).forEach(u -> add(x, rate, truth.get(u), widths[u], amplitudes[u]));
      Arrays.setAll(x, i -> form[1] * (x[i] + 300 + 200 * Math.sin(2 * Math.PI * 49.9 * i / rate)));
      Arrays.fill(x, (int) (2 * rate), (int) (2.5 * rate), 0);
      Arrays.fill(x, (int) (2.5 * rate), (int) (3 * rate), Double.NaN);
      List<MotorUnitTrain> found = find(bag("a", rate, x)).recordings().get(0).trains();
      assertThat(found).as("at %s Hz", rate).hasSize(3);
      for (int u = 0; u < 3; u++) {
        double[] live = Arrays.stream(truth.get(u)).filter(t -> t < 2 || t > 3).toArray();
        Map<String, Double> features = found.get(u).features();
        assertThat(TrainAgreement.f1(live, found.get(u).times())).isGreaterThan(0.93);
        assertThat(features.get("amplitude"))
            .isCloseTo(Math.abs(amplitudes[u]), withinPercentage(6));
        assertThat(features.get("thickness"))
            .isCloseTo(widths[u] * Math.exp(0.5), withinPercentage(12));
        double[] all = truth.get(u);
        assertThat(features.get("firing_rate"))
            .isCloseTo((all.length - 1) / (all[all.length - 1] - all[0]), withinPercentage(3));
        assertThat(features.get("phases")).isEqualTo(2);
      }
    }
  }

  @Test
  void recordingsWithoutUnitsAreExplainedAndCostNoOthers() {
    double[] random = noise(RATE);
    add(random, RATE, times(() -> 0.01 - 0.1 * Math.log(this.random.nextDouble())), 0.5, 500);
    double[] stimulator = noise(RATE);
    add(stimulator, RATE, times(() -> 0.13), 0.3, 800);
    MotorUnits units =
        find(
            bag("noise", RATE, noise(RATE)),
            bag("flat", RATE, new double[60_000]),
            bag("short", RATE, Arrays.copyOf(noise(RATE), 50)),
            bag("slow", 500, noise(500)),
            bag("random", RATE, random),
            bag("stimulator", RATE, stimulator),
            oneUnit("good"));
    assertThat(units.dataset().bags()).extracting(Bag::id).containsExactly("good");
    assertThat(units.recordings().subList(0, 6)).allMatch(r -> !r.remarks().isEmpty());
    assertThatThrownBy(() -> find(bag("flat", RATE, new double[60_000])))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("flat");
  }

  @Test
  void aUnitThatChangesShapeOrHasASatelliteIsOneUnit() {
    double[] x = noise(RATE);
    double[] times = train(10);
    for (double time : times) {
      add(x, RATE, new double[] {time}, random.nextBoolean() ? 0.4 : 0.6, 600);
      add(x, RATE, new double[] {time + 0.014}, 0.3, -200);
    }
    List<MotorUnitTrain> found = find(bag("a", RATE, x)).recordings().get(0).trains();
    assertThat(found).hasSize(1);
    assertThat(TrainAgreement.f1(times, found.get(0).times())).isGreaterThan(0.95);
  }

  @Test
  void timesCountFromTheStartOfTheFile() {
    Bag whole = oneUnit("a");
    Bag late = whole.withContent(new Segment(whole.segment().recording(), 3, SECONDS));
    List<Decomposition> found = find(whole, Bag.of("b", late.content())).recordings();
    double[] all = found.get(0).trains().get(0).times();
    double[] part = found.get(1).trains().get(0).times();
    assertThat(part[0]).isGreaterThan(3);
    assertThat(Math.abs(part[part.length - 1] - all[all.length - 1])).isCloseTo(0, within(0.0015));
  }

  @Test
  void bagsAreMusclesOrElseSubjectsAndLabelsChangeNothing() {
    Bag one = oneUnit("1");
    Map<String, List<String>> biceps = Map.of("muscle", List.of("biceps"));
    Dataset rows =
        Dataset.of(
            "test",
            List.of(
                one.withSubject("ann").withLabel("ALS").withNotes(biceps),
                Bag.of("2", one.content()).withSubject("Ann").withNotes(biceps),
                Bag.of("3", one.content()).withSubject("ann").withLabel("normal"),
                Bag.of("ann", one.content())));
    List<Bag> bags = MotorUnitFinder.defaults().find(rows).dataset().bags();
    assertThat(bags).extracting(Bag::id).containsExactly("ann/biceps", "ann", "ann-2");
    assertThat(bags.get(0).notes().get("unit")).containsExactly("1", "2");
    assertThat(bags.get(0).features().rows()[0]).isEqualTo(bags.get(1).features().rows()[0]);
    assertThatThrownBy(() -> MotorUnitFinder.defaults().bagBy(Grouping.SUBJECT).find(rows))
        .hasMessageContaining("'ALS' and 'normal'");
  }

  @Test
  void aRealNeuropathyHasLargerUnitsThanAHealthyMuscle() {
    Dataset real =
        Datasets.ofRecordings(
            List.of(
                SharedData.path("emgdb/emg_healthy.hea"),
                SharedData.path("emgdb/emg_neuropathy.hea")),
            ReadOptions.none());
    double[] largest =
        MotorUnitFinder.defaults().find(real).dataset().bags().stream()
            .mapToDouble(bag -> bag.features().rows()[0][0])
            .toArray();
    assertThat(largest[0]).isBetween(200.0, 1000.0);
    assertThat(largest[1]).isGreaterThan(2000);
  }
}
