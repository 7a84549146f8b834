package org.biomil.training.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.inference.internal.Decision;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.statistics.LogSpace;
import org.biomil.training.internal.metrics.Ranking;
import org.junit.jupiter.api.Test;

class ThresholdTest {
  private static final Target.Classes TWO = new Target.Classes(List.of("no", "yes"), false);
  private static final Target.Classes THREE = new Target.Classes(List.of("a", "b", "c"), false);
  private static final double[] PRIORS = {0.75, 0.2, 0.05};

  private static Decision choose(String goal, Calibration validation, int bagsPerSubject) {
    int[] subjects =
        IntStream.range(0, validation.scores().size()).map(i -> i / bagsPerSubject).toArray();
    return Threshold.parse(goal).choose(Decision.PLAIN, validation, subjects);
  }

  /** The first {@code positives} bags have the class, and log odds higher by {@code shift}. */
  private static Calibration binary(int bags, int positives, double mean, double shift, int seed) {
    Random random = new Random(seed);
    Calibration all = new Calibration(TWO, new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < bags; i++) {
      double p = LogSpace.sigmoid(mean + random.nextGaussian() + (i < positives ? shift : 0));
      all.scores().add(new double[] {1 - p, p});
      all.truth().add(i < positives ? new double[] {0, 1} : new double[] {1, 0});
    }
    return all;
  }

  /** Exact posteriors of three unit Gaussians with unequal priors. */
  private static Calibration imbalanced(int bags, int seed) {
    Random random = new Random(seed);
    Calibration all = new Calibration(THREE, new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < bags; i++) {
      int own = i % 20 < 15 ? 0 : i % 20 < 19 ? 1 : 2;
      double[] odds = new double[3];
      Arrays.setAll(odds, c -> PRIORS[c] * Math.exp(random.nextGaussian() + (c == own ? 1 : 0)));
      double sum = Arrays.stream(odds).sum();
      all.scores().add(Arrays.stream(odds).map(o -> o / sum).toArray());
      all.truth().add(IntStream.range(0, 3).mapToDouble(c -> c == own ? 1 : 0).toArray());
    }
    return all;
  }

  private static double macroF1(Decision decision, Calibration test) {
    double sum = 0;
    for (int c = 0; c < 3; c++) {
      double hits = 0;
      double callsAndCases = 0;
      for (int i = 0; i < test.scores().size(); i++) {
        int called =
            decision.label(THREE, test.scores().get(i)).equals(THREE.names().get(c)) ? 1 : 0;
        hits += called * test.truth().get(i)[c];
        callsAndCases += called + test.truth().get(i)[c];
      }
      sum += 2 * hits / callsAndCases;
    }
    return sum / 3;
  }

  private static double shareCalled(Decision decision, Calibration bags) {
    return bags.scores().stream().filter(p -> p[1] >= decision.threshold()).count()
        / (double) bags.scores().size();
  }

  @Test
  void separatedClassesAreCutBetweenThem() {
    Calibration separated = binary(100, 40, -16, 14, 1);
    assertThat(shareCalled(choose("f1", separated, 1), separated)).isEqualTo(0.4);
  }

  @Test
  void scoresThatSayNothingCallNeitherEveryBagNorNone() {
    for (int seed = 0; seed < 10; seed++) {
      Calibration noise = binary(1000, 100, 2 * (seed - 5), 0, seed);
      assertThat(shareCalled(choose("f1", noise, 50), noise)).isBetween(0.04, 0.25);
    }
  }

  @Test
  void oneSubjectWithTheClassCannotMoveTheThreshold() {
    Calibration validation = binary(1000, 100, -2, 3.5, 1);
    assertThat(choose("balanced", validation, 100).threshold()).isEqualTo(0.5);
    assertThat(choose("balanced", validation, 1).threshold()).isLessThan(0.49);
  }

  @Test
  void balancedWeightsAreTheInversePriors() {
    List<Double> weights = choose("balanced", imbalanced(10_000, 1), 1).weights();
    for (int c = 1; c < 3; c++) {
      assertThat(Math.log(weights.get(c) / weights.get(0)))
          .isCloseTo(Math.log(PRIORS[0] / PRIORS[c]), within(0.4));
    }
  }

  @Test
  void weightsRaiseMacroF1OnNewBags() {
    Calibration test = imbalanced(20_000, 2);
    assertThat(macroF1(choose("f1", imbalanced(2000, 1), 1), test))
        .isGreaterThan(macroF1(Decision.PLAIN, test) + 0.03);
  }

  @Test
  void fewBagsCannotMoveTheWeightsFar() {
    for (int seed = 0; seed < 20; seed++) {
      assertThat(choose("f1", imbalanced(40, seed), 1).weights())
          .allSatisfy(weight -> assertThat(weight).isBetween(1 / 3.0, 3.0));
    }
    assertThat(choose("0.5", imbalanced(40, 1), 1).weights()).isEmpty();
  }

  @Test
  void eachLabelGetsItsOwnThreshold() {
    Calibration low = binary(400, 200, -8, 8, 1);
    Calibration high = binary(400, 100, 0, 8, 2);
    Target.Classes labels = new Target.Classes(List.of("low", "high"), true);
    Calibration both = new Calibration(labels, new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < 400; i++) {
      both.scores().add(new double[] {low.scores().get(i)[1], high.scores().get(i)[1]});
      both.truth().add(new double[] {low.truth().get(i)[1], high.truth().get(i)[1]});
    }
    Decision decision = choose("f1", both, 1);
    assertThat(decision.label(labels, new double[] {0.3, 0.7})).isEqualTo("low");
    assertThat(decision.label(labels, new double[] {0.001, 0.9999})).isEqualTo("high");
  }

  @Test
  void theRocAreaIsThatOfTheCurve() {
    Random random = new Random(1);
    double[] tied = random.ints(200, 0, 8).asDoubleStream().toArray();
    boolean[] truth = new boolean[tied.length];
    IntStream.range(0, tied.length).forEach(i -> truth[i] = tied[i] > random.nextInt(12));
    assertThat(new ClassEvidence(tied, truth, new int[tied.length]).rocArea())
        .isCloseTo(Ranking.of(tied, truth).rocArea(), within(1e-12));
  }
}
