package org.biomil.networks.fumi;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.heartbeat.Detector;
import org.biomil.networks.internal.kernels.DoubleRows;
import org.biomil.networks.internal.statistics.Eigenpairs;
import org.biomil.networks.internal.statistics.Moments;

/**
 * The hybrid structured detector, Eq. 8: an instance's Mahalanobis error under the background atoms
 * over its error under all atoms. Immutable.
 *
 * <p>The regularised inverse covariance is proportional to I - U'U, where U has one row for each
 * direction whose variance is not negligible beside the ridge.
 */
final class HybridDetector implements Detector {
  private static final int MAX_ATOMS = 256;
  private static final int MAX_STEPS = 1000;
  private static final double NEGLIGIBLE = 0.01;
  private static final double LEAST_ERROR = 1e-9;

  private final Dictionary dictionary;
  private final double[][] directions;
  private final double lambda;
  private final int steps;
  private final Hypothesis present;
  private final Hypothesis absent;

  /** The atoms that one hypothesis may use, from number {@code first}, and their products. */
  private record Hypothesis(int first, Ista coder, double[][] overlap, double[][] metric) {}

  HybridDetector(Dictionary dictionary, double[][] directions, double lambda, int steps) {
    this.dictionary = dictionary;
    this.directions = directions;
    this.lambda = lambda;
    this.steps = steps;
    present = hypothesis(0);
    absent = hypothesis(dictionary.targets());
  }

  /** The rows of U for the covariance of {@code x} plus {@code ridge} times its mean variance. */
  static double[][] directions(double[][] x, double ridge) {
    Eigenpairs eigen = Eigenpairs.of(Moments.covariance(x, Moments.mean(x)));
    double[] variances = eigen.values();
    double floor = ridge * Arrays.stream(variances).average().orElseThrow() + LEAST_ERROR;
    return IntStream.range(0, variances.length)
        .filter(e -> variances[e] > NEGLIGIBLE * floor)
        .mapToObj(
            e ->
                Arrays.stream(eigen.vectors()[e])
                    .map(v -> v * Math.sqrt(variances[e] / (variances[e] + floor)))
                    .toArray())
        .toArray(double[][]::new);
  }

  static HybridDetector unpack(Unpacker in, int width) {
    double[][] target = in.rows(width);
    double[][] background = in.rows(width);
    double[][] directions = in.rows(width);
    double lambda = in.number();
    double steps = in.number();
    Unpacker.require(
        target.length > 0
            && background.length > 0
            && target.length + background.length <= MAX_ATOMS,
        "target and background atoms, at most " + MAX_ATOMS);
    Unpacker.require(steps >= 0 && steps <= MAX_STEPS, "0 to " + MAX_STEPS + " ISTA steps");
    Dictionary dictionary = Dictionary.of(target, background);
    Unpacker.require(
        Arrays.stream(dictionary.atoms()).allMatch(atom -> Moments.dot(atom, atom) < 1.001),
        "atoms of unit length");
    return new HybridDetector(dictionary, directions, lambda, (int) steps);
  }

  void pack(Packer out) {
    out.rows(dictionary.target()).rows(dictionary.background()).rows(directions);
    out.number(lambda).number(steps);
  }

  @Override
  public double[][] targets() {
    return dictionary.target();
  }

  Dictionary dictionary() {
    return dictionary;
  }

  @Override
  public double[] confidences(double[][] instances) {
    double[][] projections = DoubleRows.dots(dictionary.atoms(), instances);
    double[][] loud = DoubleRows.dots(directions, instances);
    double[] energies = Arrays.stream(instances).mapToDouble(x -> Moments.dot(x, x)).toArray();
    for (double[] along : loud) {
      for (int i = 0; i < energies.length; i++) {
        energies[i] -= along[i] * along[i];
      }
    }
    double[] without = gains(absent, projections, loud);
    double[] with = gains(present, projections, loud);
    double[] ratios = new double[instances.length];
    Arrays.setAll(
        ratios,
        i ->
            Math.max(LEAST_ERROR, energies[i] + without[i])
                / Math.max(LEAST_ERROR, energies[i] + with[i]));
    return ratios;
  }

  private double[] gains(Hypothesis hypothesis, double[][] all, double[][] loud) {
    double[][] projections = Arrays.copyOfRange(all, hypothesis.first(), all.length);
    double[][] codes = hypothesis.coder().leastSquares(projections);
    hypothesis.coder().refine(codes, projections, steps);
    double[][] weighted = new double[projections.length][];
    for (int k = 0; k < weighted.length; k++) {
      weighted[k] = projections[k].clone();
      DoubleRows.accumulate(weighted[k], hypothesis.overlap()[k], loud);
    }
    return Ista.gain(codes, weighted, hypothesis.metric());
  }

  /** The overlap is -D'U' and the metric D'(I - U'U)D. */
  private Hypothesis hypothesis(int first) {
    double[][] atoms = Arrays.copyOfRange(dictionary.atoms(), first, dictionary.atoms().length);
    double[][] overlap = DoubleRows.dots(atoms, directions);
    double[][] shared = DoubleRows.dots(overlap, overlap);
    double[][] metric = DoubleRows.dots(atoms, atoms);
    for (int k = 0; k < atoms.length; k++) {
      Moments.addScaled(metric[k], -1, shared[k]);
      overlap[k] = Arrays.stream(overlap[k]).map(value -> -value).toArray();
    }
    return new Hypothesis(first, new Ista(atoms, lambda), overlap, metric);
  }
}
