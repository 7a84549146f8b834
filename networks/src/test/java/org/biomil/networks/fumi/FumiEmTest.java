package org.biomil.networks.fumi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.biomil.networks.internal.Progress;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.kernels.DoubleRows;
import org.biomil.networks.internal.statistics.Moments;
import org.junit.jupiter.api.Test;

/** Each update against Eq. 4, written out here instance by instance. */
class FumiEmTest {
  private static final int T = 2;
  private static final double LAMBDA = 0.03;
  private static final double GAMMA = 0.2;
  private static final double PSI = 1.5;
  private static final double BETA = 2;

  private final UnitLengthBags bags = Planted.draw(1, 8, 1).bags();
  private final double[][] atoms = Planted.unitRows(5, new Random(2));
  private final double[][] old = Arrays.stream(atoms).map(double[]::clone).toArray(double[][]::new);

  private FumiEm em(int istaSteps) {
    Map<String, String> values =
        Map.of(
            "lambda",
            "" + LAMBDA,
            "gamma",
            "" + GAMMA,
            "psi",
            "" + PSI,
            "beta",
            "" + BETA,
            "ista-steps",
            "" + istaSteps);
    FumiEm em =
        new FumiEm(bags, new Dictionary(atoms, T), Settings.bind(FumiOptions.class, values));
    em.expect();
    return em;
  }

  @Test
  void theEStepIsEquationSix() {
    List<CodedBlock> blocks = em(1).blocks();
    double[][] x = bags.positiveInstances();
    for (int i = 0; i < x.length; i++) {
      double error = error(x[i], Moments.column(blocks.get(0).codes(), i), T);
      assertThat(blocks.get(0).presence()[i]).isCloseTo(1 - Math.exp(-BETA * error), within(1e-12));
    }
    assertThat(blocks.get(1).presence()).containsOnly(0);
  }

  @Test
  void eachAtomUpdateZeroesTheObjectivesSlope() {
    FumiEm em = em(1);
    for (int k = 0; k < atoms.length; k++) {
      double before = objective(em);
      atoms[k] = em.minimiser(k, em.sums(), old);
      assertThat(objective(em)).isLessThan(before);
      for (int f = 0; f < Planted.WIDTH; f++) {
        assertThat(nudged(em, atoms[k], f, 1e-4) - nudged(em, atoms[k], f, -1e-4))
            .isCloseTo(0, within(1e-10));
      }
    }
  }

  @Test
  void everyIstaStepLowersTheObjective() {
    FumiEm em = em(1);
    for (int step = 0; step < 10; step++) {
      double before = objective(em);
      em.recode();
      assertThat(objective(em)).isLessThan(before);
    }
  }

  @Test
  void istaEndsWhereNoCodeCanBeBettered() {
    FumiEm em = em(1000);
    em.recode();
    double least = objective(em);
    for (CodedBlock block : em.blocks()) {
      for (int k = block.positive() ? 0 : T; k < atoms.length; k++) {
        for (int i = 0; i < block.presence().length; i++) {
          assertThat(nudged(em, block.codes()[k], i, 1e-4)).isGreaterThan(least);
          assertThat(nudged(em, block.codes()[k], i, -1e-4)).isGreaterThan(least);
        }
      }
    }
    assertThat(em.blocks().get(0).codes()[0]).contains(0.0);
    assertThat(em.blocks().get(1).codes()[0]).containsOnly(0);
  }

  @Test
  void recoversPlantedAtoms() {
    FumiOptions options =
        Settings.bind(
            FumiOptions.class,
            Map.of(
                "target-atoms",
                "1",
                "gamma",
                "5",
                "beta",
                "10",
                "psi",
                "1.5",
                "lambda",
                "0.05",
                "iterations",
                "100"));
    for (int seed = 0; seed < 5; seed++) {
      Planted planted = Planted.draw(seed, 200, 0.8);
      Dictionary start = InitialAtoms.of(planted.bags(), options, new Random(seed));
      assertThat(Planted.likeness(planted.target(), start.target())).isLessThan(0.7);
      Dictionary learned = new FumiEm(planted.bags(), start, options).run(Progress.NONE);
      assertThat(Planted.likeness(planted.target(), learned.target())).isGreaterThan(0.7);
      double[] beyond = learned.target()[0].clone();
      double[][] code =
          new Ista(planted.background(), 0)
              .leastSquares(DoubleRows.dots(planted.background(), learned.target()));
      Moments.addScaled(
          beyond, -1, DoubleRows.times(DoubleRows.transpose(code), planted.background())[0]);
      assertThat(Moments.dot(DoubleRows.normalise(beyond), planted.target()))
          .as("what the background cannot supply")
          .isGreaterThan(0.99);
      for (double[] atom : planted.background()) {
        assertThat(Planted.likeness(atom, learned.background())).isGreaterThan(0.99);
      }
    }
  }

  @Test
  void keepsAtomsThatNothingUses() {
    FumiOptions options =
        Settings.bind(FumiOptions.class, Map.of("lambda", "1", "iterations", "5"));
    for (double[] atom :
        new FumiEm(bags, new Dictionary(atoms, T), options).run(Progress.NONE).atoms()) {
      assertThat(Moments.dot(atom, atom)).isCloseTo(1, within(1e-12));
    }
  }

  private double nudged(FumiEm em, double[] values, int index, double by) {
    double kept = values[index];
    values[index] += by;
    double value = objective(em);
    values[index] = kept;
    return value;
  }

  private double objective(FumiEm em) {
    double sum = 0;
    for (CodedBlock block : em.blocks()) {
      double[][] x = block.positive() ? bags.positiveInstances() : bags.negativeInstances();
      for (int i = 0; i < x.length; i++) {
        double[] code = Moments.column(block.codes(), i);
        double p = block.presence()[i];
        sum +=
            (block.positive() ? PSI : 1)
                * (p * cost(x[i], code, 0) + (1 - p) * cost(x[i], code, T));
      }
    }
    for (int k = T; k < atoms.length; k++) {
      for (int t = 0; t < T; t++) {
        sum += GAMMA * Moments.dot(old[k], old[t]) * Moments.dot(atoms[k], old[t]);
      }
    }
    return sum;
  }

  private double cost(double[] x, double[] code, int first) {
    return error(x, code, first) / 2
        + LAMBDA * Arrays.stream(code).skip(first).map(Math::abs).sum();
  }

  private double error(double[] x, double[] code, int first) {
    double[] residual = x.clone();
    for (int k = first; k < atoms.length; k++) {
      Moments.addScaled(residual, -code[k], atoms[k]);
    }
    return Moments.dot(residual, residual);
  }
}
